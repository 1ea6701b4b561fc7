namespace Edge.Historian.Journal.Trends;

/// <summary>Points in order of time. Buckets without a record are left out, and a gap is one point that is NaN in every series.</summary>
/// <param name="Times">The time of each bucket's first record.</param>
public sealed record Trend(IReadOnlyList<DateTimeOffset> Times, IReadOnlyList<TrendSeries> Series);

/// <summary>One value for each of the trend's times; NaN where the column had none.</summary>
public sealed record TrendSeries(string Column, double[] Min, double[] Max, double[] Mean);

/// <param name="ValueHours">The column's unit times hours: kg for a column in kg/h.</param>
/// <param name="Covered">For how long the column had a value.</param>
public sealed record Total(double ValueHours, TimeSpan Covered);
