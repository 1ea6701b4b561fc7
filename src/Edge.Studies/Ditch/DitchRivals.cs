using Edge.Simulator.Ditch;

namespace Edge.Studies.Ditch;

/// <summary>What a plant would do without Edge.</summary>
internal static class DitchRivals
{
    /// <summary>A timer that was set in the plant's coldest weeks, and then left alone.</summary>
    public static DitchRun WinterTimer(DitchCase plant, DitchCase winter, double oxygen, CancellationToken stop) =>
        new(plant, new TimerRule(plant.Design, WinterShare(winter, oxygen, stop), oxygen));

    /// <summary>The share of air with which a timer just holds the target in those weeks; all of it, if none does.</summary>
    public static double WinterShare(DitchCase winter, double oxygen, CancellationToken stop)
    {
        var setting = new Hindsight(winter, RuleFamily.PlainTimer(oxygen), stop);
        return setting.Match(winter.Design.Target) is null ? 1 : setting.Level;
    }

    /// <summary>The air starts at 1.5 times the target, and stops at two thirds of it.</summary>
    public static DitchRun Thresholds(DitchCase plant, double oxygen) =>
        new(plant, new ThresholdRule(plant.Design, plant.Design.Target, oxygen, spread: 1.5));

    /// <summary>The cheapest of all rules that aerate in turns, each tuned on these very days to leave no more ammonium than this.</summary>
    /// <returns>Null when none does.</returns>
    public static (string Name, DitchScore Score)? BestInHindsight(DitchCase plant, double ammonium, CancellationToken stop) =>
        RuleFamily.InTurns.Select(family => (family.Name, Score: new Hindsight(plant, family, stop).Search(ammonium)))
            .Where(rule => rule.Score is not null)
            .OrderBy(rule => rule.Score!.Cost)
            .Select(rule => ((string, DitchScore)?)(rule.Name, rule.Score!))
            .FirstOrDefault();

    /// <summary>The mean ammonium under all the air that the plant's times and its highest DO allow.</summary>
    public static double LeastAmmonium(DitchCase plant) =>
        new DitchRun(plant, new TimerRule(plant.Design, share: 1, DitchDesign.HighestOxygen)).Score.Ammonium;
}
