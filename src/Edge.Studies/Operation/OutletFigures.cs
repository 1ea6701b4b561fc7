namespace Edge.Studies.Operation;

/// <summary>What a report states of one outlet probe, in mg N/L. Its sentence, its tables and its JSON all read these numbers.</summary>
/// <param name="Mean">Over time.</param>
/// <param name="FlowWeighted">NaN without a flow meter.</param>
/// <param name="HighestDay">The highest mean of a calendar day, weighted by the flow where that is measured.</param>
/// <param name="P95">The readings stayed at or under it for 95 % of the measured time.</param>
/// <param name="Peak">The highest reading.</param>
/// <param name="DaysAboveLimit">Null without a daily limit.</param>
/// <param name="HoursAboveLimit">Null without a peak limit.</param>
internal sealed record OutletFigures(
    double Mean, double FlowWeighted, double HighestDay, double P95, double Peak, int? DaysAboveLimit, double? HoursAboveLimit)
{
    /// <summary>The same figures of the probe's own readings; null when none of them was corrected.</summary>
    public OutletFigures? Raw { get; init; }

    public bool ExceedsLimit => DaysAboveLimit > 0 || HoursAboveLimit > 0;
}
