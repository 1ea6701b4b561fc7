namespace Edge.Historian.Exports;

/// <summary>What a user can tell the reader where the file does not. Null leaves the matter to the file.</summary>
public sealed record ExportOptions
{
    /// <summary>The IANA name of the zone of stamps that carry no offset.</summary>
    public string? TimeZone { get; init; }

    public DateOrder? DateOrder { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public char? Separator { get; init; }

    /// <summary>A name or code page, such as windows-1250.</summary>
    public string? Encoding { get; init; }

    /// <summary>A workbook's sheet, by name or by number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>The row that holds the names, from 1; 0 if none does.</summary>
    public int? HeaderRow { get; init; }

    /// <summary>The column that holds the time, by name or by number from 1; or a date and a time of day, with a comma between them.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>What a time that is a plain number counts.</summary>
    public TimeUnit? TimeUnit { get; init; }

    /// <summary>In a long file, the column that names each row's tag; several, with commas between them; or the word none.</summary>
    public string? TagColumn { get; init; }

    /// <summary>What to keep of different values at one time.</summary>
    public RepeatRule? Repeats { get; init; }

    /// <summary>The quality codes that mean good.</summary>
    public IReadOnlyList<string>? GoodQuality { get; init; }

    /// <summary>The columns that were stored on change, or the single word all or none.</summary>
    public IReadOnlyList<string>? Hold { get; init; }

    /// <summary>What stands in the table for a result such as &lt;0.05.</summary>
    public BelowLimit? BelowLimit { get; init; }

    /// <summary>Whether a name that several files have means a signal of its own in each.</summary>
    public bool Apart { get; init; }

    /// <summary>Conditions such as Location=Outlet. Only the rows that meet them are read. Of several on one column, a row must meet one.</summary>
    public IReadOnlyList<string>? Where { get; init; }

    /// <summary>The numbers that stand for no data, in place of the usual ones such as -9999. Empty for none.</summary>
    public IReadOnlyList<double>? NoData { get; init; }

    /// <summary>Whether the file holds grab samples. Doubt about a time is then refused, and each column keeps its <see cref="RecordColumn.Cells"/>.</summary>
    internal bool IsLabSheet { get; init; }
}

/// <summary>What a result below its detection limit becomes. One above its range becomes the limit under all but <see cref="Missing"/>.</summary>
public enum BelowLimit
{
    Missing,
    Zero,
    Half,
    Limit,
}

public enum DateOrder
{
    Dmy,
    Mdy,
    Ymd,
}

public enum DecimalMark
{
    Point,
    Comma,
}

public enum RepeatRule
{
    First,
    Last,
    Mean,
}

public enum TimeUnit
{
    /// <summary>Days since 1899-12-30 on the local clock.</summary>
    Excel,

    /// <summary>Seconds since 1970 UTC. The following units count from then too, which also serves for elapsed time.</summary>
    Seconds,
    Milliseconds,
    Microseconds,
    Nanoseconds,
    Minutes,
    Hours,
    Days,
}
