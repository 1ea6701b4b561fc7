using System.Collections.Frozen;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Finds the numbers that loggers and databases write where they have no reading.</summary>
internal static class NoDataNumbers
{
    private const double Huge = 1e30;

    // Runs of nines, and the ends of 16-bit and 32-bit registers.
    private static readonly FrozenSet<double> Usual = FrozenSet.Create(
        -99, -99.9, -99.99, -999, -999.9, -999.99, -999.25, -6999, -7999, -9999, -9999.9, -9999.99, -99_999, -999_999, -9_999_999, -99_999_999,
        999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 999_999, 9_999_999, 99_999_999,
        short.MinValue, -short.MaxValue, short.MaxValue, ushort.MaxValue, int.MinValue, int.MaxValue, uint.MaxValue);

    /// <summary>The usual ones that lie far outside all the signal's other readings. A flow of 9999 among 9000s is a flow.</summary>
    public static HashSet<double> In(Chunks<double> values)
    {
        var (found, lowest, highest) = (new HashSet<double>(), 0.0, 0.0);
        for (var i = 0; i < values.Count; i++)
        {
            var value = values[i];
            if (Math.Abs(value) >= 99 && (Math.Abs(value) >= Huge || Usual.Contains(value)))
            {
                found.Add(value);
            }
            else if (!double.IsNaN(value))
            {
                (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
            }
        }

        // Beside nothing but zeros, 999 may be what a pump does when it runs.
        bool IsFar(double number) => number < 0 ? number < 3 * lowest : number >= Huge || (highest > 0 && number > 10 * highest);
        found.RemoveWhere(number => !IsFar(number));
        return found;
    }
}
