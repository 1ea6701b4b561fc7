using Edge.Simulator.ActivatedSludge;

namespace Edge.Simulator.Influents;

/// <summary>An influent from a table. It is linear between rows, and starts again after the last. Day 0 is the first row.</summary>
public sealed class RecordedInfluent : IInfluent
{
    private readonly double[] _days;
    private readonly Wastewater[] _rows;

    internal RecordedInfluent(IReadOnlyList<double> days, IReadOnlyList<Wastewater> rows)
    {
        _days = [.. days.Select(day => day - days[0])];
        _rows = [.. rows];

        // A table that ends on a whole day closes itself. Any other lasts one interval more, which leads back to its first row.
        // Times are printed to few digits, so a length within half an interval of a whole day is that day.
        var last = _days[^1];
        var interval = last / (_days.Length - 1);
        Days = Math.Abs(last - Math.Round(last)) < Math.Min(interval / 2, 1e-4) && last > 0.5 ? last : last + interval;
        if (Math.Abs(Days - Math.Round(Days)) < Math.Min(interval / 2, 1e-3) && Math.Round(Days) >= last)
        {
            Days = Math.Round(Days);
        }
    }

    /// <summary>The time after which the table repeats.</summary>
    public double Days { get; }

    /// <summary>Reads a file in BSM1's layout: time in days, the 13 components of ASM1, and flow in m³/d.</summary>
    /// <exception cref="InvalidDataException">The message names the file, the line and what would be right.</exception>
    public static RecordedInfluent Load(string path) => InfluentReader.Read(path);

    public Wastewater At(double day)
    {
        day = Math.Max(0, day - Days * Math.Floor(day / Days));
        var found = Array.BinarySearch(_days, day);
        if (found >= 0)
        {
            return _rows[found];
        }

        var before = ~found - 1;
        var wraps = before == _days.Length - 1;
        var length = (wraps ? Days : _days[before + 1]) - _days[before];
        var share = length > 0 ? (day - _days[before]) / length : 0;
        ref readonly var from = ref _rows[before];
        ref readonly var to = ref _rows[wraps ? 0 : before + 1];
        return new Wastewater(double.Lerp(from.Flow, to.Flow, share), (1 - share) * from.Liquor + share * to.Liquor);
    }
}
