using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Numerics;

namespace Edge.Simulator.Influents;

/// <summary>A dry-weather influent whose flow and strength wander from day to day, with rain that may come at any time.</summary>
internal sealed class WanderingInfluent(IInfluent dry, ulong seed) : IInfluent
{
    // Apart from those of a GeneratedInfluent on the same seed. A wander takes two streams.
    private enum Draw { Flow = 20, Strength = 22, RainChance = 24, RainStart, RainLength, RainPeak, Carbon }

    /// <summary>Multiplies the dry flow, and so the load.</summary>
    public double Load { get; init; } = 1;

    /// <summary>The standard deviation of the dry flow and of the strength, each as a share of its mean.</summary>
    public double Wander { get; init; } = 0.08;

    /// <summary>The chance that a spell of rain begins on any one day.</summary>
    public double RainChance { get; init; } = 0.1;

    public Wastewater At(double day)
    {
        var water = dry.At(day);
        var sewage = water.Flow * Load * Factor(Draw.Flow, day);
        var today = (long)Math.Floor(day);
        var flow = sewage + Load * Math.Max(Runoff(today, day), Math.Max(Runoff(today - 1, day), Runoff(today - 2, day)));
        return new Wastewater(flow, ((flow > 0 ? Factor(Draw.Strength, day) * sewage / flow : 0) * water.Liquor) with { SALK = water.Liquor.SALK });
    }

    /// <summary>A further wander of the same size, for a plant whose carbon does not keep step with its nitrogen.</summary>
    public double CarbonFactor(double day) => Factor(Draw.Carbon, day);

    /// <summary>The first days as a table with a row every 15 minutes, which is quicker to read.</summary>
    public RecordedInfluent Tabulate(int days)
    {
        double[] times = [.. Enumerable.Range(0, 96 * days + 1).Select(row => row / 96.0)];
        return new RecordedInfluent(times, [.. times.Select(At)]);
    }

    // Two smooth curves, through a random point every day and every four days. Each has a variance of (1/3)·(26/35).
    private double Factor(Draw draw, double day) => 1 + Wander * (Curve(draw, day) + Curve(draw + 1, day / 4)) / Math.Sqrt(2 * 26.0 / 105);

    private double Curve(Draw draw, double position)
    {
        var knot = (long)Math.Floor(position);
        return 2 * double.Lerp(Uniform(draw, knot), Uniform(draw, knot + 1), GeneratedInfluent.SmoothStep(position - knot)) - 1;
    }

    // A spell lasts 4 to 36 hours, and peaks at 6,000 to 24,000 m³/d.
    private double Runoff(long begun, double day)
    {
        if (Uniform(Draw.RainChance, begun) >= RainChance)
        {
            return 0;
        }

        var progress = (day - begun - Uniform(Draw.RainStart, begun)) * 24 / (4 + 32 * Uniform(Draw.RainLength, begun));
        return (6000 + 18_000 * Uniform(Draw.RainPeak, begun)) * (GeneratedInfluent.SmoothStep(progress / 0.2) - GeneratedInfluent.SmoothStep((progress - 0.5) / 0.5));
    }

    private double Uniform(Draw draw, long index) => SplitMix64.UniformAt(seed, (int)draw, index);
}
