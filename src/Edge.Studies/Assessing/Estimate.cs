using Edge.Control.Loops;

namespace Edge.Studies.Assessing;

/// <summary>The figures of an assessment. Savings are in per cent of the air, and negative for more.</summary>
/// <param name="Likely">At the loop's target, with the usual nitrifiers.</param>
/// <param name="Others">The same with nitrifiers that mind a low DO less, and more.</param>
/// <param name="Fixed">The one fixed DO that leaves as much ammonium as Edge does.</param>
/// <param name="Targets">The loop's target and some others, from the strictest.</param>
internal sealed record Estimate(Projection Likely, IReadOnlyList<Projection> Others, Outcome Fixed, IReadOnlyList<Projection> Targets)
{
    // The nitrifiers' half-saturation for oxygen in mg/L. It decides what a lower DO does, and a record cannot tell it.
    private const double UsualOxygenHalf = 0.6;
    private static readonly double[] OtherOxygenHalves = [0.25, 1.4];

    // What the range adds on each side for all else that the model does not know: points, and a share of any air that is added.
    private const double Margin = 2;
    private const double MarginOfMoreAir = 0.15;

    /// <summary>A stricter and a looser target, over the loop's own.</summary>
    private static readonly double[] OtherTargets = [2 / 3.0, 1.5];

    /// <summary>The low end of the saving's range.</summary>
    public double Low => All.Min(projection => projection.Saving) - Room;

    public double High => All.Max(projection => projection.Saving) + Room;

    /// <summary>The lowest and the highest mean ammonium of the three kinds of nitrifiers, mg N/L.</summary>
    public (double Low, double High) Ammonium => (All.Min(one => one.After.Ammonium), All.Max(one => one.After.Ammonium));

    public double FixedSaving => Fixed.SavingOver(Likely.Before);

    private IEnumerable<Projection> All => Others.Append(Likely);

    private double Room => Margin + (MarginOfMoreAir * Math.Max(0, -Likely.Saving));

    /// <param name="loop">The loop that read the record.</param>
    /// <param name="record">What it read.</param>
    /// <param name="target">mg N/L.</param>
    /// <param name="withTable">Whether other targets are tried too, which is a third of the work.</param>
    /// <param name="progress">Takes the share of the work that is done.</param>
    /// <param name="stop">Ends the work.</param>
    public static Estimate Of(
        ControlLoop loop, LaneRecord record, double target, bool withTable, Action<double> progress, CancellationToken stop)
    {
        var others = withTable ? Alternatives(target, record.FlowWeighted(row => record.Quarters[row].Ammonium)) : [];
        var (done, steps) = (0.0, (2 * (1 + OtherOxygenHalves.Length)) + others.Count);
        T Counted<T>(T result)
        {
            progress(++done / steps);
            return result;
        }

        LaneTwin Fit(double oxygenHalf) => Counted(new LaneTwin(record, LaneFit.Of(record, oxygenHalf, stop)));
        Projection Run(LaneTwin twin, double aim) => Counted(new Projection(aim, twin.Own, twin.Run(new DeskLoop(loop, record, aim), stop)));

        var usual = Fit(UsualOxygenHalf);
        var likely = Run(usual, target);
        var extremes = Array.ConvertAll(OtherOxygenHalves, half => Run(Fit(half), target));
        Projection[] targets = [.. others.Select(aim => Run(usual, aim)).Append(likely).OrderBy(projection => projection.Target)];
        return new Estimate(likely, extremes, FixedOxygen.Matching(usual, likely.After.Ammonium, stop), targets);
    }

    /// <summary>A stricter and a looser target, and today's mean unless one of the three is near it.</summary>
    private static List<double> Alternatives(double target, double today)
    {
        static double Rounded(double value) => Math.Max(0.1, Math.Round(value, 1));
        List<double> targets = [.. OtherTargets.Select(factor => Rounded(factor * target))];
        if (!targets.Append(target).Any(other => Math.Abs(other - today) <= Math.Max(0.05, 0.05 * today)))
        {
            targets.Add(Rounded(today));
        }

        return [.. targets.Distinct().Where(other => other != target)];
    }
}
