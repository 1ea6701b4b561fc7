namespace Edge.Control.Laws;

/// <summary>A loop's <c>Tuning:Tariff</c>: no prices, or one for each hour from midnight.</summary>
internal static class Prices
{
    /// <returns>What is wrong with the tariff, going on from its key; null when nothing is.</returns>
    public static string? Problem(List<double> tariff) =>
        tariff.Count == 0 ? null
        : tariff.Count != 24 ? $"has {tariff.Count} prices. Give 24, one for each hour from midnight."
        : tariff.TrueForAll(price => price >= 0) && tariff.Sum() is > 0 and < double.PositiveInfinity ? null
        : "has a price below 0, or none above it. Give what a kWh costs in each hour, with all charges.";

    /// <summary>Each price over the day's mean, or a single 1. Air that is free would have no cheapest amount, so there is a floor.</summary>
    public static double[] Relative(List<double> tariff) =>
        tariff.Count == 0 ? [1] : [.. tariff.Select(price => Math.Max(price / tariff.Average(), 0.05))];
}
