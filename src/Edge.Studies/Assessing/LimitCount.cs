using Edge.Studies.Operation;

namespace Edge.Studies.Assessing;

/// <summary>An outcome against the discharge permit. Its properties are JSON fields, in mg N/L, and a count is null without its limit.</summary>
/// <param name="WorstDay">The highest flow-weighted mean of a calendar day.</param>
/// <param name="Peak">The highest quarter hour.</param>
/// <param name="DaysOverDaily">The days whose mean is over the daily limit.</param>
/// <param name="DaysOverPeak">The days with a quarter hour over the peak limit.</param>
/// <param name="DaysOverAny">The days with either.</param>
internal sealed record LimitCount(double WorstDay, double Peak, int? DaysOverDaily, int? DaysOverPeak, int DaysOverAny)
{
    public static LimitCount Of(Outcome outcome, OutletLimits limits)
    {
        var days = outcome.Days();
        return new LimitCount(
            days.Max(day => day.Mean),
            days.Max(day => day.Peak),
            limits.Daily is { } daily ? days.Count(day => day.Mean > daily) : null,
            limits.Peak is { } peak ? days.Count(day => day.Peak > peak) : null,
            days.Count(day => day.Mean > limits.Daily || day.Peak > limits.Peak));
    }
}
