namespace Edge.Studies.Operation;

/// <summary>For how long a concentration stood at each level. It keeps no list of readings, so a year of them costs little memory.</summary>
/// <param name="limit">In mg N/L; null for none.</param>
internal sealed class Spread(double? limit)
{
    /// <summary>A percentile is exact to a thousandth of a mg N/L.</summary>
    private const int Digits = 3;

    private readonly Dictionary<double, double> _hours = [];

    public double Peak { get; private set; } = double.NaN;

    public double HoursAboveLimit { get; private set; }

    public void Add(double value, double hours)
    {
        if (double.IsFinite(value))
        {
            var level = Math.Round(value, Digits);
            _hours[level] = _hours.GetValueOrDefault(level) + hours;
            Peak = double.MaxNumber(Peak, value);
            HoursAboveLimit += value > limit ? hours : 0;
        }
    }

    /// <summary>The lowest level that was not exceeded for this share of the measured time; NaN without readings.</summary>
    public double Percentile(double share)
    {
        // The margin keeps rounding in the sums from passing over a level that holds the share exactly.
        var left = share * _hours.Values.Sum() * (1 - 1e-12);
        foreach (var (level, hours) in _hours.OrderBy(pair => pair.Key))
        {
            left -= hours;
            if (left <= 0)
            {
                return level;
            }
        }

        return double.NaN;
    }
}
