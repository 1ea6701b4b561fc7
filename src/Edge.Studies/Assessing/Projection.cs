namespace Edge.Studies.Assessing;

/// <summary>What Edge would have made of the record at one target.</summary>
/// <param name="Target">mg N/L.</param>
/// <param name="Before">The plant under its own control.</param>
/// <param name="After">The same days under Edge.</param>
internal sealed record Projection(double Target, Outcome Before, Outcome After)
{
    /// <summary>Per cent of the air; negative for more.</summary>
    public double Saving { get; } = After.SavingOver(Before);

    /// <summary>Per cent of the air's cost. It differs from <see cref="Saving"/> only under a tariff.</summary>
    public double CostSaving => After.CostSavingOver(Before);

    public bool IsMissedToday => IsWellAbove(Before.Ammonium);

    public bool IsOutOfReach => IsWellAbove(After.Ammonium);

    /// <summary>Whether the lowest DO, or a limit, keeps the ammonium well under the target.</summary>
    public bool IsUndershot => After.Ammonium < 0.85 * Target;

    // The plan holds a month's mean to about a tenth, and no probe reads closer than 0.1 mg N/L.
    private bool IsWellAbove(double ammonium) => ammonium > Math.Max(1.1 * Target, Target + 0.1);
}
