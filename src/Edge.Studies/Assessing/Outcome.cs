using Edge.Estimators.Lane;

namespace Edge.Studies.Assessing;

/// <summary>A record's weeks under one control.</summary>
/// <param name="Record">Says which quarter hours count.</param>
/// <param name="Quarters">With that control's DO, recycle and ammonium.</param>
/// <param name="Energy">Of each quarter hour's air by the model's formula, kWh/d.</param>
internal sealed record Outcome(LaneRecord Record, RecordedQuarter[] Quarters, double[] Energy)
{
    /// <summary>The share of the time in which the control doubted a probe, or left the air to the plant.</summary>
    public double UnsureShare { get; init; }

    /// <summary>The flow-weighted mean at the probe, mg N/L.</summary>
    public double Ammonium => Record.FlowWeighted(row => Quarters[row].Ammonium);

    /// <summary>The mean in the tanks that always have air, mg/L.</summary>
    public double Oxygen => Record.Mean(row => Record.Lane.MeanOxygen(Quarters[row].Oxygen));

    /// <summary>Per cent; negative for more air.</summary>
    public double SavingOver(Outcome other) => 100 * (1 - (Record.Mean(row => Energy[row]) / Record.Mean(row => other.Energy[row])));

    /// <summary>The same for what the air costs, with each quarter hour at its own price.</summary>
    public double CostSavingOver(Outcome other)
    {
        double Cost(Outcome outcome) => Record.Mean(row => Record.Lane.TariffAt(Quarters[row].Time) * outcome.Energy[row]);
        return 100 * (1 - (Cost(this) / Cost(other)));
    }

    /// <summary>The ammonium of each of the plant's calendar days that was measured for half its time or more, mg N/L.</summary>
    public List<(double Mean, double Peak)> Days() =>
    [
        .. Quarters.Where(quarter => quarter.Counts)
            .GroupBy(quarter => Record.Lane.Local(quarter.Time).Date)
            .Where(day => 2 * day.Count() >= LaneRow.PerDay)
            .Select(day => (
                day.Sum(quarter => quarter.Flows.Feed * quarter.Ammonium) / day.Sum(quarter => quarter.Flows.Feed),
                day.Max(quarter => quarter.Ammonium))),
    ];
}
