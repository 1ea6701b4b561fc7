using MathNet.Numerics.Statistics;

namespace Edge.Estimators.Hammerstein;

/// <summary>Finds the grid, the delay and the load taps that suit a record.</summary>
public static class StructureSearch
{
    /// <summary>Six hours.</summary>
    public const int LongestDelay = 24;

    // Four weeks settle a delay as well as a year does.
    private const int MostRows = 28 * HammersteinStructure.StepsPerDay;
    private const int Iterations = 20;

    private static readonly int[][] TapChoices =
        [.. from first in new[] { 1, 2, 4, 6, 8, 12, 16 } from spacing in new[] { 1, 2, 4 } select HammersteinStructure.SpacedTaps(first, spacing)];

    /// <summary>The grid for a DO setpoint when the input fills most of it; else an even grid over the input's own range.</summary>
    public static double[] Grid(HammersteinRecord record)
    {
        double[] input = [.. record.Input.Where(double.IsFinite).Order()];
        var (low, high) = (SortedArrayStatistics.Quantile(input, 0.01), SortedArrayStatistics.Quantile(input, 0.99));
        return low is >= 0.4 and <= 1 && high is >= 3 and <= 3.6 ? HammersteinStructure.EvenGrid(0.5, 3.5)
            : high > low ? HammersteinStructure.EvenGrid(low, high)
            : HammersteinStructure.EvenGrid(Math.Min(input[0], low - 0.5), Math.Max(input[^1], high + 0.5));
    }

    /// <summary>Tries delays and taps in turn, and keeps those whose short fit has the least error.</summary>
    /// <param name="record">The rows to fit.</param>
    /// <param name="method">The method that the structure is for. RPEM does best with a longer delay than PEM does.</param>
    /// <param name="delay">The delay in steps, when it is known.</param>
    /// <param name="progress">Told the share of the search that is done, from 0 to 1.</param>
    /// <param name="stop">Ends the search.</param>
    public static HammersteinStructure Find(HammersteinRecord record, FitMethod method, int? delay = null, Action<double>? progress = null, CancellationToken stop = default)
    {
        var rows = Enumerable.Range(0, ((record.Rows - 1) / MostRows) + 1)
            .Select(block => record[Math.Max(0, record.Rows - ((block + 1) * MostRows))..(record.Rows - (block * MostRows))]).MaxBy(block => block.MeasuredRows)!;
        int[] delays = delay is { } known ? [known] : [.. Enumerable.Range(1, LongestDelay)];
        var (tried, toTry) = (0.0, record.Load is null ? delays.Length : (2 * delays.Length) + TapChoices.Length + 1);
        HammersteinStructure Best(IEnumerable<HammersteinStructure> candidates) => candidates.MinBy(candidate =>
        {
            stop.ThrowIfCancellationRequested();
            progress?.Invoke(tried++ / toTry);
            return BatchEstimator.Cost(rows, method.Fit(rows, candidate, Iterations));
        })!;

        var grid = Grid(record);
        var best = Best(delays.Select(lag => new HammersteinStructure(grid, lag, HammersteinStructure.TapsAround(lag))));
        if (record.Load is null)
        {
            return best;
        }

        var tapped = Best(TapChoices.Append(best.LoadTaps).Select(taps => best with { LoadTaps = taps }));
        return Best(delays.Select(lag => tapped with { Delay = lag }));
    }
}
