using Edge.Historian.Exports;
using Edge.Service.Dashboard;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Operation;

/// <summary>A loop's first outlet against its target and its limits, and the clauses in which every report says so.</summary>
internal sealed class OutletStanding(Gauges gauges, OperationTally tally, IReadOnlyList<AlarmTally> alarms)
{
    /// <summary>A mean within this share of the target is on it.</summary>
    public const double Tolerance = 0.1;

    public string Name { get; } = Gauges.NameOf(gauges.Outlets[0]);

    public OutletFigures Figures => tally.Outlets[0];

    public OutletLimits Limits => tally.Limits;

    public double Target => tally.Whole.Target.Value;

    /// <summary>Whether the target is for the mean weighted by flow, and the flow was measured.</summary>
    public bool GoesByFlow => gauges.Loop.Type.TargetIsMean(gauges.Loop.Options.Tuning) && double.IsFinite(Figures.FlowWeighted);

    /// <summary>The mean that the target is for.</summary>
    public double Mean => MeanOf(Figures);

    /// <summary>The same of the probe's own readings; NaN when none was corrected.</summary>
    public double RawMean => Figures.Raw is { } raw ? MeanOf(raw) : double.NaN;

    public bool IsAboveTarget => Mean > (1 + Tolerance) * Target;

    /// <summary>For how long an alarm cast doubt on the probe; the longest, if there were several kinds.</summary>
    public double HoursInDoubt => alarms.Where(alarm => Doubt.IsAbout(alarm.Code, gauges.Outlets[0])).Select(alarm => alarm.Hours).DefaultIfEmpty().Max();

    /// <summary>Whether it looks well only once the laboratory's correction is added.</summary>
    public bool RestsOnCorrection =>
        (!IsAboveTarget && RawMean > (1 + Tolerance) * Target) || (!Figures.ExceedsLimit && Figures.Raw is { ExceedsLimit: true });

    public bool HasBadNews => IsAboveTarget || Figures.ExceedsLimit || RestsOnCorrection || HoursInDoubt > 0 || double.IsNaN(Mean);

    public string AgainstTarget
    {
        get
        {
            if (double.IsNaN(Mean))
            {
                return $"outlet {Name} had no usable reading";
            }

            var weighting = GoesByFlow ? " by flow" : "";
            var corrected = Figures.Raw is null ? "" : $" once corrected (the probe itself read {Concentration(RawMean)})";
            var target = double.IsFinite(Target) ? $" against a target of {Number(Target)}" : "";
            return $"outlet {Name} averaged {Concentration(Mean)} mg N/L{weighting}{corrected}{target}";
        }
    }

    /// <summary>Each limit that was exceeded, by the corrected readings or by the probe's own, and any doubt of the probe.</summary>
    public IEnumerable<string> Troubles
    {
        get
        {
            if (Exceeded("daily", figures => figures.DaysAboveLimit, days => $"on {Spell.Count((long)days, "day")}") is { } daily)
            {
                yield return daily;
            }

            if (Exceeded("peak", figures => figures.HoursAboveLimit, hours => $"for {Duration(hours)}") is { } peak)
            {
                yield return peak;
            }

            if (HoursInDoubt > 0)
            {
                yield return $"the {Name} probe was in doubt for {Duration(HoursInDoubt)}";
            }
        }
    }

    private double MeanOf(OutletFigures figures) => GoesByFlow ? figures.FlowWeighted : figures.Mean;

    private string? Exceeded(string limit, Func<OutletFigures, double?> count, Func<double, string> spell)
    {
        var (counted, raw) = (count(Figures) ?? 0, count(Figures.Raw ?? Figures) ?? 0);
        if (counted == 0)
        {
            return raw > 0 ? $"the probe itself read above the {limit} limit {spell(raw)}" : null;
        }

        return $"the {limit} limit was exceeded {spell(counted)}{(raw > counted ? $" ({spell(raw)} by the probe itself)" : "")}";
    }
}
