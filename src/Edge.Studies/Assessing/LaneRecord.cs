using Edge.Estimators.Lane;

namespace Edge.Studies.Assessing;

/// <summary>One quarter hour of a lane's record, in Edge's own units. What was not measured at all is NaN.</summary>
/// <param name="Time">Its end, UTC.</param>
/// <param name="Flows">m³/d.</param>
/// <param name="Oxygen">In each zone, mg/L.</param>
/// <param name="Counts">Whether its flow, DO and ammonium were measured. If not, the usual day stands in, and the row is not scored.</param>
internal sealed record RecordedQuarter(DateTime Time, LaneFlows Flows, double[] Oxygen, bool Counts)
{
    /// <summary>At the probe, mg N/L. NaN in a gap.</summary>
    public double Ammonium { get; init; }

    /// <summary>In the feed, mg N/L.</summary>
    public double Inlet { get; init; }

    /// <summary>°C.</summary>
    public double Temperature { get; init; }

    /// <summary>Nm³/h. NaN in a gap.</summary>
    public double Air { get; init; }

    /// <summary>kW. NaN in a gap.</summary>
    public double Power { get; init; }
}

/// <summary>A lane's record in whole days of quarter hours. Days that are mostly gaps are left out.</summary>
internal sealed record LaneRecord(DrawnLane Lane, RecordedQuarter[] Quarters)
{
    /// <summary>Of the quarter hours that count.</summary>
    public double Days => Quarters.Count(quarter => quarter.Counts) * LaneRow.Days;

    /// <summary>Over the quarter hours that count and have the value.</summary>
    public double Mean(Func<int, double> value) => Weighted(value, _ => 1);

    public double FlowWeighted(Func<int, double> value) => Weighted(value, row => Quarters[row].Flows.Feed);

    private double Weighted(Func<int, double> value, Func<int, double> weight)
    {
        var (sum, weights) = (0.0, 0.0);
        for (var row = 0; row < Quarters.Length; row++)
        {
            if (Quarters[row].Counts && value(row) is var known && !double.IsNaN(known))
            {
                sum += weight(row) * known;
                weights += weight(row);
            }
        }

        return sum / weights;
    }
}
