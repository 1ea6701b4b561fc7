using System.Text.Json;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Studies.Bsm1;

namespace Edge.Studies.Tests.Bsm1;

/// <summary>What a simple rule achieves on a plant. Ammonium and nitrogen are in mg N/L, and energy in kWh/d.</summary>
internal sealed record Rival(OxygenRule Rule, double Ammonium, double Air, double Pumping, double Nitrogen)
{
    /// <summary>Per cent less air that a run used.</summary>
    public double SavedBy(LaneScore score) => 100 * (1 - (score.Air / Air));
}

/// <summary>
/// The fixed DO or ammonium PI that hindsight would choose for one plant. Each pair of gains has its level searched until it
/// gives the mean ammonium that is asked for, and the one with the least air wins. Runs are kept, so a second question costs few.
/// </summary>
internal sealed class Rivals
{
    /// <summary>Two runs whose means are within this factor are close enough to interpolate between.</summary>
    private const double Bracket = 1.12;

    private const int MostRuns = 12;

    // Ki 0 is a proportional rule, whose bias is searched. With an integral, the setpoint is.
    private static readonly (double Kp, double Ki)[] Gains = [(0, 0), (0.05, 0), (0.12, 0), (0.25, 0), (0.5, 0), (0.03, 0.05), (0.12, 0.05), (0.1, 0.25), (0.3, 0.25), (0.3, 1.5), (1, 3)];

    private readonly StudyPlant _plant;
    private readonly Bsm1Plant _start;
    private readonly IInfluent _influent;
    private readonly string? _file;
    private readonly List<Rival> _runs = [];

    /// <param name="plant">Its limits on the DO bind the rivals too.</param>
    /// <param name="folder">Where runs are kept from one process to the next; null keeps them in memory.</param>
    public Rivals(StudyPlant plant, string? folder = null)
    {
        (_plant, _start, _influent) = (plant, plant.Start(), plant.Influent());
        Lowest = Run(OxygenRule.Fixed(plant.MaxOxygen)).Ammonium;

        // That run's last digits change with anything in the plant or the simulator, so they name the file.
        _file = folder is null ? null : Path.Combine(Directory.CreateDirectory(folder).FullName, $"rivals-1-{plant.Seed}-{Lowest:R}.json");
        if (File.Exists(_file))
        {
            _runs = JsonSerializer.Deserialize<List<Rival>>(File.ReadAllText(_file))!;
        }

        Highest = Run(OxygenRule.Fixed(plant.MinOxygen)).Ammonium;
    }

    /// <summary>The mean ammonium at the highest DO.</summary>
    public double Lowest { get; }

    /// <summary>The mean ammonium at the lowest DO.</summary>
    public double Highest { get; }

    public bool CanReachTarget => Lowest <= _plant.Target && _plant.Target <= Highest;

    /// <summary>A run of any other strategy on the same plant.</summary>
    public LaneRun Play(Strategy strategy, Action<ControlledPlant>? eachQuarter = null) => LaneRun.Of(_plant, _start, _influent, strategy, eachQuarter);

    /// <summary>The best at this mean ammonium, or at the nearest that the limits on the DO allow.</summary>
    public Rival Best(double ammonium) => Each(ammonium).MinBy(rival => rival.Air)!;

    /// <summary>The fixed DO first, then each pair of gains that can give this mean.</summary>
    public IReadOnlyList<Rival> Each(double ammonium)
    {
        Rival[] found = ammonium <= Lowest ? [Run(OxygenRule.Fixed(_plant.MaxOxygen))]
            : ammonium >= Highest ? [Run(OxygenRule.Fixed(_plant.MinOxygen))]
            : [.. Gains.Select(gains => Search(gains.Kp, gains.Ki, ammonium)).OfType<Rival>()];
        if (_file is not null)
        {
            File.WriteAllText(_file, JsonSerializer.Serialize(_runs));
        }

        return found;
    }

    private static Rival Interpolate(Rival below, Rival above, double ammonium)
    {
        var share = above.Ammonium > below.Ammonium ? Math.Log(ammonium / below.Ammonium) / Math.Log(above.Ammonium / below.Ammonium) : 0;
        double Of(Func<Rival, double> value) => double.Lerp(value(below), value(above), share);
        var rule = below.Rule with { Bias = Of(run => run.Rule.Bias), Setpoint = Of(run => run.Rule.Setpoint) };
        return new Rival(rule.Kp == 0 ? OxygenRule.Fixed(rule.Bias) : rule, ammonium, Of(run => run.Air), Of(run => run.Pumping), Of(run => run.Nitrogen));
    }

    private Rival? Search(double kp, double ki, double ammonium)
    {
        // A level is whatever is searched, such that the ammonium rises with it at a slope near 1 in its logarithm.
        static double Level(OxygenRule rule) => rule.Ki > 0 ? Math.Log(rule.Setpoint) : rule.Kp > 0 ? -rule.Bias : -Math.Log(rule.Bias);
        var start = kp == 0 ? 0 : Search(0, 0, _plant.Target is var target && CanReachTarget ? target : Math.Sqrt(Lowest * Highest))!.Rule.Bias;
        OxygenRule Rule(double level) => kp == 0 ? OxygenRule.Fixed(Math.Clamp(Math.Exp(-level), _plant.MinOxygen, _plant.MaxOxygen))
            : new(ki > 0 ? Math.Round(start, 1) : -level, _plant.MinOxygen, _plant.MaxOxygen, ki > 0 ? Math.Exp(level) : _plant.Target, kp, ki);

        for (var tries = 0; ; tries++)
        {
            var runs = _runs.FindAll(run => run.Rule.Kp == kp && run.Rule.Ki == ki && (kp == 0 || (run.Rule.Min == _plant.MinOxygen && (ki > 0 || run.Rule.Setpoint == _plant.Target))));
            var below = runs.Where(run => run.Ammonium <= ammonium).MaxBy(run => run.Ammonium);
            var above = runs.Where(run => run.Ammonium >= ammonium).MinBy(run => run.Ammonium);
            if (below is not null && above is not null && (above.Ammonium <= Bracket * below.Ammonium || tries == MostRuns))
            {
                return Interpolate(below, above, ammonium);
            }

            if (tries == MostRuns)
            {
                return null;
            }

            // Secant steps, aimed a little past the mean so that the nearest run gets a partner on the other side.
            Rival[] nearest = [.. runs.OrderBy(run => Math.Abs(Math.Log(run.Ammonium / ammonium))).Take(2)];
            if (nearest is not [var near, ..])
            {
                Run(Rule(ki > 0 ? Math.Log(ammonium) : -start));
                continue;
            }

            var slope = nearest is [_, var next] ? Math.Log(next.Ammonium / near.Ammonium) / (Level(next.Rule) - Level(near.Rule)) : 1;
            var aim = ammonium * (near.Ammonium < ammonium ? 1.03 : 0.97);
            var level = Level(near.Rule) + Math.Clamp(Math.Log(aim / near.Ammonium) / (slope > 0.02 ? slope : 0.02), -1, 1);
            var outside = below is not null && above is not null && !(level > Level(below.Rule) && level < Level(above.Rule));
            Run(Rule(outside ? (Level(below!.Rule) + Level(above!.Rule)) / 2 : level));
        }
    }

    private Rival Run(OxygenRule rule)
    {
        if (_runs.Find(run => run.Rule == rule) is not { } rival)
        {
            var score = Play(Strategy.Of(rule)).Score;
            _runs.Add(rival = new Rival(rule, score.Ammonium, score.Air, score.Pumping, score.Nitrogen));
        }

        return rival;
    }
}
