namespace Edge.Historian.Exports.Layouts;

/// <summary>Picks a row's own time from several, such as the sampling and the analysis, or a start and an end.</summary>
internal static class TimeChoice
{
    public static ColumnSketch Date(List<ColumnSketch> dates, bool isLabSheet) => dates.MaxBy(column => (
        isLabSheet && MomentOf(column) == Moment.Sampling,
        column.Key is "time" or "tstamp" && column.HasOffsets,
        MomentOf(column) < Moment.End,
        column.HasOffsets && column.Cells.Distinct().Count() > 1,
        column.Key.Contains("utc"),
        Vocabulary.IsTime(column.Header),
        MomentOf(column) == Moment.Sampling,
        column.HasClocks))!;

    /// <summary>The time of day whose header goes with the date's, or else the one beside it.</summary>
    /// <param name="clocksLead">Whether the file has its times of day before its dates.</param>
    public static ClockColumn? Clock(ColumnSketch date, IEnumerable<ClockColumn> clocks, bool clocksLead) => clocks.MaxBy(clock => (
        MomentOf(clock.Column) < Moment.End == MomentOf(date) < Moment.End,
        MomentOf(clock.Column) == Moment.Sampling && MomentOf(date) < Moment.End,
        clock.Column.HasClocks,
        clock.Column.Index == date.Index + (clocksLead ? -1 : 1),
        -Math.Abs(clock.Column.Index - date.Index)));

    /// <summary>A result is compared with the probe's reading of one minute, so a sheet must leave no doubt which minute that is.</summary>
    /// <exception cref="InvalidDataException">It does.</exception>
    public static void RefuseDoubt(TimeColumn time, IEnumerable<ColumnSketch> allTimes)
    {
        var own = time.Columns.ToList();
        var others = allTimes.Except(own).ToList();
        var isSampling = own.Exists(column => MomentOf(column) == Moment.Sampling);
        bool IsRival(ColumnSketch other) => MomentOf(other) != Moment.Handling && !(isSampling && MomentOf(other) == Moment.Unnamed);
        var doubt = own.Find(column => MomentOf(column) >= Moment.End) is { } late ? $"{late.Title} does not seem to be the time of sampling"
            : time.Clock is { Form: ClockColumn.Spelling.Span } span ? $"{span.Column.Title} holds spans of time, as of composite samples"
            : others.Find(IsRival) is { } rival ? $"Both {time.Title} and {rival.Title} hold times"
            : null;
        if (doubt is not null)
        {
            throw new InvalidDataException(
                $"{doubt}. A result is compared with the probe's reading of the minute when its bottle was filled. " +
                "Name the column of that time with --time-column, or a date and a time of day as --time-column DATE,TIME.");
        }
    }

    private static Moment MomentOf(ColumnSketch column) => TimeWords.MomentOf(column.Header);
}
