using Edge.Estimators.Hammerstein;

namespace Edge.Estimators.Tests.Hammerstein;

internal static class Examples
{
    public static HammersteinStructure Settler { get; } = HammersteinStructure.ForOxygen(delay: 12);

    public static HammersteinRecord Identification { get; } = Read("hammerstein-identification.csv");

    public static HammersteinRecord Validation { get; } = Read("hammerstein-validation.csv");

    public static HammersteinModel Model(HammersteinStructure structure = null, double loadWeight = 0) =>
        new(structure ?? Settler, [-0.87, -0.08, -0.10, 0.05, 6, 2, 1, 0.7, 0.3, 0.1, 2.5, loadWeight, loadWeight / 2, loadWeight / 4]);

    /// <summary>What a known model answers to random steps over its whole grid and a random load.</summary>
    public static HammersteinRecord Record(HammersteinModel truth, int rows, double noise = 0)
    {
        var random = new Random(7);
        double[] Steps(int hold, double low, double high) =>
            [.. Enumerable.Range(0, (rows / hold) + 1).SelectMany(_ => Enumerable.Repeat(double.Lerp(low, high, random.NextDouble()), hold)).Take(rows)];
        var record = new HammersteinRecord(Steps(16, truth.Structure.Grid[0], truth.Structure.Grid[^1]), new double[rows], Steps(5, -0.5, 0.5));
        return record with { Output = [.. truth.Simulate(record).Select(y => y + (noise * MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1)))] };
    }

    public static void AssertClose(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance) =>
        Assert.Equal(expected.ToArray(), actual.ToArray(), (a, b) => Math.Abs(a - b) <= tolerance);

    private static HammersteinRecord Read(string name)
    {
        var table = new NumberTable(Repository.Reference(name));
        return new HammersteinRecord(table["do_setpoint"], table["nh4"]);
    }
}
