using System.Globalization;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Layouts;

/// <summary>A date whose year, month and day each have a column.</summary>
internal sealed record DateParts(ColumnSketch Year, ColumnSketch Month, ColumnSketch Day)
{
    public ColumnSketch[] Columns => [Year, Month, Day];

    public static DateParts? In(IReadOnlyList<ColumnSketch> columns)
    {
        ColumnSketch? Part(DatePart part) => columns.FirstOrDefault(column => TimeWords.PartOf(column.Header) == part && (part == DatePart.Month || column.Numbers.Count > 0));
        return (Part(DatePart.Year), Part(DatePart.Month), Part(DatePart.Day)) is ({ } year, { } month, { } day) ? new(year, month, day) : null;
    }

    /// <param name="ticks">Of the date's midnight.</param>
    public bool TryRead(Row row, out long ticks)
    {
        var month = CalendarWords.Month(row[Month.Index].TrimEnd('.')) is > 0 and var named ? named : Whole(row[Month.Index]);
        var text = string.Create(CultureInfo.InvariantCulture, $"{Whole(row[Year.Index]):00}-{month}-{Whole(row[Day.Index])}");
        ticks = 0;
        return Whole(row[Year.Index]) > 0 && StampText.TryParse(text, out var date) && date.TryDay(DateOrder.Ymd, out ticks);
    }

    /// <returns>0 for anything else.</returns>
    private static int Whole(ReadOnlySpan<char> cell) =>
        NumberText.TryParse(cell, out var number) && number.Length == cell.Length && number.Value is > 0 and < 10_000 && double.IsInteger(number.Value) ? (int)number.Value : 0;
}
