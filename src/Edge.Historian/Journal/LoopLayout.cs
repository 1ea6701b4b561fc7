namespace Edge.Historian.Journal;

/// <summary>The columns of one loop's records. Make one for each loop at start-up and pass the same instance with every record.</summary>
/// <param name="Period">The sample period. A record stands for this long in totals, and three periods without one are a gap.</param>
public sealed record LoopLayout(string Loop, string Type, TimeSpan Period, IReadOnlyList<NumberColumn> Numbers, IReadOnlyList<string> Texts)
{
    internal TimeSpan LongestStep => 3 * Period;

    /// <summary>The position of a number column, or -1.</summary>
    public int IndexOfNumber(string name) => Numbers.Select(column => column.Name).ToList().IndexOf(name);

    /// <summary>The position of a text column, or -1.</summary>
    public int IndexOfText(string name) => Texts.ToList().IndexOf(name);
}

public sealed record NumberColumn(string Name, string Unit);
