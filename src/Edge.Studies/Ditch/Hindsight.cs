using Edge.Simulator.Ditch;

namespace Edge.Studies.Ditch;

/// <summary>A kind of simple rule. Its first setting, the level, sets the ammonium. The others are chosen from lists.</summary>
/// <param name="Name">For a table.</param>
/// <param name="Slope">About d ln(ammonium)/d ln(level), for the first step towards a mean.</param>
/// <param name="FirstLevel">Where the search starts, for a mean ammonium.</param>
/// <param name="Choices">For each further setting, the values in order.</param>
/// <param name="Create">From the level and the further settings.</param>
internal sealed record RuleFamily(string Name, double Slope, Func<double, double> FirstLevel, double[][] Choices, Func<DitchDesign, double, double[], IAirRule> Create)
{
    // Multiples of the plant's lowest DO.
    private static readonly double[] Oxygen = [1, 1.3, 1.7, 2.2, 3, 5];
    private static readonly double[] Spread = [1.05, 1.15, 1.3, 1.5, 1.8, 2.3];
    private static readonly double[] OxygenPower = [0, 0.5, 1];

    public static RuleFamily Timer { get; } = new(
        "day and night timer", -3, _ => 0.6, [Oxygen, [45, 60, 90, 120, 180], [0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1]],
        (design, share, other) => new TimerRule(design, share, other[0] * design.LowestOxygen, other[1], other[2]));

    public static RuleFamily Thresholds { get; } = new(
        "thresholds", 0.9, mean => mean, [Oxygen, Spread, OxygenPower],
        (design, middle, other) => new ThresholdRule(design, middle, other[0] * design.LowestOxygen, other[1], 0, other[2]));

    public static RuleFamily TwoProbes { get; } = new(
        "ammonium and nitrate", 0.6, mean => mean, [Oxygen, Spread, OxygenPower, [0.3, 0.6, 1, 1.5, 2.2]],
        (design, middle, other) => new ThresholdRule(design, middle, other[0] * design.LowestOxygen, other[1], other[3], other[2]));

    public static IReadOnlyList<RuleFamily> InTurns { get; } = [Timer, Thresholds, TwoProbes];

    public static RuleFamily PlainTimer(double oxygen) => Timer with { Choices = [], Create = (design, share, _) => new TimerRule(design, share, oxygen) };
}

/// <summary>Tunes one kind of rule on the very days on which it is scored: the cheapest setting that leaves no more than a given mean of ammonium.</summary>
internal sealed class Hindsight(DitchCase plant, RuleFamily family, CancellationToken stop)
{
    // As a logarithm. A rule may leave this much more ammonium than it is matched to, which is in its favour.
    private const double Tolerance = 0.01;
    private const int MostTries = 7;

    // The level's range, as a logarithm about its first value.
    private const double Reach = 4;

    /// <summary>Of the rule that the last call gave.</summary>
    public double Level { get; private set; } = double.NaN;

    // An index into each list of choices. The search starts at a low DO, and in the middle of the others.
    private int[] _best = [.. family.Choices.Select((values, i) => i == 0 ? 1 : values.Length / 2)];

    /// <summary>Steps along each list while that lowers the cost, until no step does.</summary>
    /// <returns>Null when no setting that was tried gets the ammonium so low.</returns>
    public DitchScore? Search(double ammonium)
    {
        var best = Match(ammonium);
        var tried = new HashSet<string> { string.Join(',', _best) };
        for (var improved = true; improved;)
        {
            improved = false;
            foreach (var (axis, step) in Enumerable.Range(0, _best.Length).SelectMany(axis => new[] { (axis, 1), (axis, -1) }))
            {
                while (Neighbour(axis, step) is { } next && tried.Add(string.Join(',', next)))
                {
                    var (score, level) = Match(next, ammonium);

                    // Until some setting reaches the mean, a higher DO is the way to go.
                    if (best is null ? score is null && (axis, step) != (0, 1) : !(score?.Cost < best.Cost))
                    {
                        break;
                    }

                    (best, _best, Level, improved) = (score, next, level, true);
                }
            }
        }

        return best;
    }

    /// <summary>Moves the level alone, with the other settings as they were last found.</summary>
    public DitchScore? Match(double ammonium)
    {
        (var score, Level) = Match(_best, ammonium);
        return score;
    }

    private int[]? Neighbour(int axis, int step)
    {
        int[] next = [.. _best];
        next[axis] += step;
        return next[axis] >= 0 && next[axis] < family.Choices[axis].Length ? next : null;
    }

    /// <summary>The secant method, on the logarithms of the level and of the ammonium.</summary>
    private (DitchScore? Score, double Level) Match(int[] choice, double ammonium)
    {
        double[] settings = [.. choice.Select((index, axis) => family.Choices[axis][index])];
        var first = Math.Log(family.FirstLevel(ammonium));
        var x = double.IsNaN(Level) ? first : Math.Log(Level);
        var (lastX, lastError) = (double.NaN, double.NaN);
        (DitchScore? Score, double Level) best = (null, Math.Exp(x));
        for (var tries = 0; tries < MostTries; tries++)
        {
            stop.ThrowIfCancellationRequested();
            var score = new DitchRun(plant, family.Create(plant.Design, Math.Exp(x), settings)).Score;
            var error = Math.Log(score.Ammonium / ammonium);
            if (error <= Tolerance && (best.Score is null || score.Ammonium > best.Score.Ammonium))
            {
                best = (score, Math.Exp(x));
            }

            if (Math.Abs(error) <= Tolerance || error == lastError)
            {
                break;
            }

            var secant = (error - lastError) / (x - lastX) / family.Slope;
            var slope = family.Slope * (double.IsFinite(secant) ? Math.Clamp(secant, 0.1, 10) : 1);
            (lastX, lastError) = (x, error);
            x = Math.Clamp(x - (error / slope), first - Reach, first + Reach);
        }

        return best;
    }
}
