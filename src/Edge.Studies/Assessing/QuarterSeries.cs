using Edge.Estimators.Lane;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Assessing;

/// <summary>One signal's means by quarter hour, and the ways to mend its gaps.</summary>
internal sealed class QuarterSeries
{
    /// <summary>A gap of up to an hour is bridged by a straight line, and counts as measured.</summary>
    private const int LongestBridge = 4;

    private readonly List<double> _sums = [];
    private readonly List<int> _counts = [];

    /// <summary>The median at each time of day, for a series that starts with a day.</summary>
    public static double[] UsualDay(double[] series)
    {
        static double Median(IEnumerable<double> values) => values.Where(double.IsFinite).Median();
        var overall = Median(series);
        return
        [
            .. Enumerable.Range(0, LaneRow.PerDay)
                .Select(slot => Median(Enumerable.Range(0, series.Length / LaneRow.PerDay).Select(day => series[(day * LaneRow.PerDay) + slot])))
                .Select(median => double.IsNaN(median) ? overall : median),
        ];
    }

    /// <summary>The series with the usual day in its gaps.</summary>
    public static double[] Filled(double[] series)
    {
        var usual = UsualDay(series);
        return [.. series.Select((value, row) => double.IsNaN(value) ? usual[row % LaneRow.PerDay] : value)];
    }

    /// <param name="row">Counts quarter hours.</param>
    /// <param name="value">NaN for no reading.</param>
    public void Add(int row, double value)
    {
        while (_sums.Count <= row)
        {
            _sums.Add(0);
            _counts.Add(0);
        }

        if (!double.IsNaN(value))
        {
            _sums[row] += value;
            _counts[row]++;
        }
    }

    /// <summary>NaN where a gap is too long to bridge.</summary>
    public double[] Means(int rows)
    {
        var means = new double[rows];
        var last = -1;
        for (var row = 0; row < rows; row++)
        {
            means[row] = row < _sums.Count ? Math.Max(0, _sums[row] / _counts[row]) : double.NaN;
            if (double.IsNaN(means[row]))
            {
                continue;
            }

            for (var gap = last + 1; gap < row && last >= 0 && row - last <= LongestBridge + 1; gap++)
            {
                means[gap] = double.Lerp(means[last], means[row], (double)(gap - last) / (row - last));
            }

            last = row;
        }

        return means;
    }
}
