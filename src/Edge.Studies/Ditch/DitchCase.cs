using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Ditch;
using Edge.Simulator.Numerics;

namespace Edge.Studies.Ditch;

/// <summary>One plant over a stretch of days. Every rule meets the same sludge, the same sewage and the same noise.</summary>
internal sealed class DitchCase
{
    public const int UsualDays = 42;

    /// <summary>The first days of a run are not scored.</summary>
    public const int SettlingDays = 14;

    private const int FeedsADay = 96;
    private const int DaysBefore = 45;

    private readonly Wastewater[] _feeds;

    /// <summary>The plant has run for some weeks on plain thresholds when its day 0 begins.</summary>
    public DitchCase(DitchDesign design, int days = UsualDays)
        : this(design, 0, days, Settled(design))
    {
    }

    private DitchCase(DitchDesign design, int firstDay, int days, DitchProcess start)
    {
        (Design, FirstDay, Days, Start) = (design, firstDay, days, start);
        var influent = new DitchInfluent(design);
        _feeds = [.. Enumerable.Range(0, days * FeedsADay).Select(i => influent.At(firstDay + ((i + 0.5) / FeedsADay)))];
        var random = SplitMix64.For(design.Seed, nameof(Noise));
        Noise = [.. Enumerable.Range(0, 4 * days * DitchRun.SamplesADay).Select(_ => random.NextNormal())];
    }

    public DitchDesign Design { get; }

    public int FirstDay { get; }

    public int Days { get; }

    /// <summary>To be copied, and never advanced.</summary>
    public DitchProcess Start { get; }

    /// <summary>Four standard normal numbers for each sample.</summary>
    public double[] Noise { get; }

    /// <summary>The same plant with its scored days around the coldest of the year.</summary>
    public DitchCase InWinter() => new(Design with { DaysAfterWinter = -(SettlingDays + UsualDays) / 2.0 });

    public ref readonly Wastewater Feed(int sample) => ref _feeds[sample * FeedsADay / DitchRun.SamplesADay];

    private static DitchProcess Settled(DitchDesign design)
    {
        var before = new DitchCase(design, -DaysBefore, DaysBefore, new DitchProcess(design));
        return new DitchRun(before, new ThresholdRule(design, design.Target, oxygen: 2, spread: 1.5)).End;
    }
}
