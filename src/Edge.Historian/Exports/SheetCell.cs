namespace Edge.Historian.Exports;

/// <summary>One result of a laboratory's sheet as it stands there, before rows of one time are merged.</summary>
/// <param name="Row">Its row.</param>
/// <param name="Column">Its place in that row.</param>
/// <param name="Value">NaN for a bound, a text or a rejected reading.</param>
/// <param name="Bound">For a result such as &lt;0.05.</param>
internal sealed record SheetCell(SheetRow Row, int Column, double Value, Bound? Bound)
{
    public string Text => Row.Cells[Column];
}

/// <param name="Sheet">What its file's columns are.</param>
/// <param name="Line">From 1.</param>
/// <param name="Time">UTC.</param>
/// <param name="Stamp">The time as it is written.</param>
/// <param name="Cells">One for each header.</param>
internal sealed record SheetRow(SheetColumns Sheet, int Line, DateTime Time, string Stamp, string[] Cells);

/// <param name="File">As it was given.</param>
/// <param name="Headers">Of every column.</param>
/// <param name="Tags">In a long sheet, the columns that name each row's result.</param>
/// <param name="Settled">The columns that need no more thought: the times, the quality codes, and those that --where names.</param>
internal sealed record SheetColumns(string File, string[] Headers, int[] Tags, IReadOnlySet<int> Settled);
