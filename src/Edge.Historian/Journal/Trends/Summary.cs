namespace Edge.Historian.Journal.Trends;

/// <summary>The finite values that one column took. The default holds none.</summary>
internal readonly record struct Summary(long Count, double Min, double Max, double Mean)
{
    public static Summary Of(double value) => double.IsFinite(value) ? new(1, value, value, value) : default;

    public Summary With(Summary other)
    {
        if (Count == 0 || other.Count == 0)
        {
            return Count == 0 ? other : this;
        }

        // A weighted mean cannot overflow, as a sum could.
        var weight = (double)other.Count / (Count + other.Count);
        var (min, max) = (Math.Min(Min, other.Min), Math.Max(Max, other.Max));
        return new(Count + other.Count, min, max, Math.Clamp((1 - weight) * Mean + weight * other.Mean, min, max));
    }
}
