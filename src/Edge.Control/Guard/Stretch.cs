namespace Edge.Control.Guard;

/// <summary>What a run of hourly means amounts to. Each figure is NaN unless three hours in four are known.</summary>
/// <param name="Mean">Of the hours.</param>
/// <param name="Spread">Their standard deviation.</param>
/// <param name="Lowest">The lowest hour.</param>
/// <param name="Highest">The highest hour.</param>
/// <param name="Roughness">The mean square of the steps between hours, over the variance: 2 for noise, under 0.5 for a daily swing.</param>
internal readonly record struct Stretch(double Mean, double Spread, double Lowest, double Highest, double Roughness)
{
    public static Stretch Of(ReadOnlySpan<double> hours, double knownShare = 0.75)
    {
        double count = 0, sum = 0, squares = 0, steps = 0, stepSquares = 0;
        double lowest = double.PositiveInfinity, highest = double.NegativeInfinity, before = double.NaN;
        foreach (var hour in hours)
        {
            if (double.IsNaN(hour))
            {
                continue;
            }

            count++;
            sum += hour;
            squares += hour * hour;
            (lowest, highest) = (Math.Min(lowest, hour), Math.Max(highest, hour));
            if (!double.IsNaN(before))
            {
                steps++;
                stepSquares += (hour - before) * (hour - before);
            }

            before = hour;
        }

        if (count == 0 || count < knownShare * hours.Length)
        {
            return new Stretch(double.NaN, double.NaN, double.NaN, double.NaN, double.NaN);
        }

        var mean = sum / count;
        var variance = Math.Max(0, (squares / count) - (mean * mean));
        var roughness = variance > 1e-12 ? stepSquares / steps / variance : 2;
        return new Stretch(mean, Math.Sqrt(variance), lowest, highest, roughness);
    }
}
