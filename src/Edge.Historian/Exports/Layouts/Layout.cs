using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;

namespace Edge.Historian.Exports.Layouts;

/// <summary>A signal's place in a row.</summary>
/// <param name="Columns">Usually one. Ignition has a column for each data type, and fills one of them.</param>
internal sealed record ValueColumn(string Name, string? Unit, int[] Columns, QualityColumn[] Quality)
{
    public string[] Aliases { get; init; } = [];

    /// <summary>In a long file, the header over every tag's values.</summary>
    public string? Header { get; init; }

    /// <summary>The column that holds this row's value.</summary>
    public int Column(Row row)
    {
        var column = Columns[0];
        for (var i = 1; i < Columns.Length && row[column] is "" or "NULL" or "null"; i++)
        {
            column = Columns[i];
        }

        return column;
    }
}

/// <summary>A time column and the signals that it stamps.</summary>
internal sealed record Block(TimeColumn Time, ValueColumn[] Values);

/// <summary>Whether a tag keeps its value until its next row.</summary>
internal enum Storage
{
    Sampled,
    OnChange,

    /// <summary>On change if the tag's rows are uneven.</summary>
    Unknown,
}

/// <summary>What each column of a table is. Wide is one block; paired is several; long is one block and a column that names the tag.</summary>
internal sealed class Layout
{
    private readonly List<ColumnSketch> _columns;
    private readonly HashSet<int> _settled;
    private readonly bool _isLabSheet;

    public Layout(Table table, ExportOptions options, Remarks remarks)
    {
        Heading = new Heading(table.Head, options.HeaderRow, remarks);
        _columns = [.. Enumerable.Range(0, Heading.Names.Length).Select(index => new ColumnSketch(Heading, index))];
        (Filter, _isLabSheet) = (new RowFilter(options.Where ?? [], _columns), options.IsLabSheet);
        var times = TimeColumn.Find(_columns, Heading.Sample, options, remarks);
        var isInflux = _columns.Exists(column => column.Header == "_time");
        var rest = _columns.FindAll(column =>
            !TimeColumn.HoldsTimes(column, _columns) && !times.Exists(time => time.Columns.Contains(column))
            && !(isInflux && column.Key is "" or "result" or "table") && !(column.Key == "timems" && times[0].Column.Key == "timestring"));

        // Wonderware's QualityDetail only gives the reason for its Quality, and codes given by the user belong to one column.
        var marks = rest.FindAll(column => QualityColumn.Is(column, _columns, Heading.Sample.Count, options.GoodQuality));
        rest.RemoveAll(marks.Contains);
        _settled = [.. _columns.Except(rest).Select(column => column.Index)];
        marks.RemoveAll(column => marks.Exists(other => other.Key == "quality") && (column.Key == "qualitydetail" || (column.Key == "opcquality" && options.GoodQuality is not null)));
        var quality = marks.ConvertAll(column => new QualityColumn(column, _columns, options.GoodQuality, remarks));

        Tags = times.Count == 1 ? FindTags(rest, times[0], options.TagColumn, isInflux, remarks) : [];
        rest.RemoveAll(column => Tags.Contains(column) || Filter.Fixes(column));
        if (Tags.Length > 0)
        {
            UnitColumn = rest.Find(column => Vocabulary.IsUnit(column.Header))?.Index;
            Blocks = [new Block(times[0], LongValues(rest, quality))];
            Storage = isInflux ? Storage.Sampled : times[0].Column.Key == "tstamp" ? Storage.OnChange : Storage.Unknown;
            remarks.Note($"Long layout: time in {times[0].Title}, and a row for each reading of the tag in {Tags[0].Title}.");
        }
        else
        {
            Master = times.Find(time => time.IsMaster);

            // A time leads its values, unless the file begins with values and ends with a time.
            var filled = rest.FindAll(column => (Master is null ? column.Cells.Count : column.Numbers.Count) > 0);
            var trails = times.Count > 1 && filled.Exists(c => c.Index < times[0].Column.Index) && !filled.Exists(c => c.Index > times[^1].Column.Index);
            int BlockOf(ColumnSketch column) => Math.Clamp(times.FindLastIndex(time => time.Column.Index < column.Index) + (trails ? 1 : 0), 0, times.Count - 1);
            Blocks = [.. times.Select((time, i) => new Block(time, WideValues(rest.FindAll(c => BlockOf(c) == i), quality.FindAll(q => BlockOf(q.Column) == i), time, times.Count > 1)))];
            Storage = times.Count > 1 && Master is null ? Storage.OnChange : Storage.Sampled;
            remarks.Note(Master is not null ? $"Grouped layout: all dates in {Master.Column.Title}, and each group of values at the date to its {(trails ? "right" : "left")}."
                : times.Count > 1 ? $"Paired layout: {times.Count} time columns, each for the values to its {(trails ? "left" : "right")}."
                : $"Wide layout: time in {times[0].Title}, and a column for each signal.");
        }

        if (Blocks.All(block => block.Values.Length == 0))
        {
            throw new InvalidDataException("The file has times, but no column of values. If the cells were not told apart, give --separator.");
        }
    }

    public Heading Heading { get; }

    public RowFilter Filter { get; }

    public Block[] Blocks { get; }

    /// <summary>In a long file, the column that names the tag, and then any that tell equal names apart.</summary>
    public ColumnSketch[] Tags { get; }

    /// <summary>The time of a group's values where its own is blank.</summary>
    public TimeColumn? Master { get; }

    public int? UnitColumn { get; }

    public Storage Storage { get; }

    /// <summary>Whether the reader has dealt with the column: a time, a quality code, or one that --where names.</summary>
    public bool Settles(int column) => _settled.Contains(column) || Filter.Names(column);

    private bool IsValue(ColumnSketch column) => Vocabulary.IsValue(column.Header) || (_isLabSheet && Vocabulary.IsResult(column.Header));

    private ColumnSketch[] FindTags(List<ColumnSketch> rest, TimeColumn time, string? named, bool isInflux, Remarks remarks)
    {
        if (named is not null)
        {
            return named == "none" ? [] : [.. named.Split(',').Select(name => ColumnSketch.Named(_columns, "--tag-column", name))];
        }

        if (isInflux && rest.Find(column => column.Header == "_field") is { } field)
        {
            return [field, .. rest.Where(column => column != field && column.Header != "_value")];
        }

        if (_isLabSheet && rest.Exists(IsValue) && rest.Find(column => column.IsWords && Vocabulary.IsAnalyte(column.Header)) is { } analyte)
        {
            return [analyte];
        }

        if (rest.Exists(column => Vocabulary.IsValue(column.Header)) && rest.Where(column => Vocabulary.IsTag(column.Header)).MaxBy(column => column.IsWords) is { } tag)
        {
            return [tag];
        }

        // Under any header, a column of words names the tag if the times repeat and it tells their rows apart.
        var picked = Heading.Sample.Where(Filter.Picks).ToList();
        int Distinct(int column) => picked.DistinctBy(row => (string.Join(' ', time.Columns.Select(part => row.Text(part.Index))), row.Text(column))).Count();
        var stamps = Distinct(-1);
        var words = rest.FindAll(column => column.IsWords && !Vocabulary.IsUnit(column.Header) && !Filter.Fixes(column));
        if (words.Find(column => Distinct(column.Index) is var keys && keys > 1.5 * stamps && keys > 0.7 * picked.Count) is { } telling)
        {
            return [telling];
        }

        // Tags with stamps of their own take turns from row to row, which no state does.
        static bool TakesTurns(List<string> cells) => 3 * cells.Zip(cells.Skip(1)).Count(pair => pair.First != pair.Second) > cells.Count && 3 * cells.Distinct().Count() <= cells.Count;
        if (rest.Exists(column => Vocabulary.IsValue(column.Header))
            && words.Find(column => column.Cells.Count == Heading.Sample.Count && !Vocabulary.IsCodes(column.Header) && TakesTurns(column.Cells)) is { } turning)
        {
            remarks.Warn($"{turning.Title} was taken to name each row's tag. If all the rows are of one signal, give --tag-column none.");
            return [turning];
        }

        return [];
    }

    private ValueColumn[] LongValues(List<ColumnSketch> rest, List<QualityColumn> quality)
    {
        var values = rest.FindAll(column => IsValue(column) || column.Key == "stringvalue");
        var numeric = rest.FindAll(column => column.Numbers.Count > 0);
        return values.Count > 0 || numeric.Count == 1
            ? [new ValueColumn("", null, [.. (values.Count > 0 ? values : numeric).Select(column => column.Index)], [.. quality]) { Header = values.FirstOrDefault()?.Header }]
            : WideValues(numeric, quality, null, isPaired: false);
    }

    private ValueColumn[] WideValues(List<ColumnSketch> values, List<QualityColumn> quality, TimeColumn? time, bool isPaired)
    {
        bool Judges(QualityColumn mark, ColumnSketch value)
        {
            var owner = Vocabulary.QualityOf(mark.Column.Header) ?? (Vocabulary.IsStatus(mark.Column.Header) ? "" : null);
            ColumnSketch? Named(string suffix) => values.Find(other => owner is { Length: > 0 } && Vocabulary.Key(UnitText.Split(other.Header).Name) == owner + suffix);

            // In Edge's own export, SubstrateQuality judges the probe's SubstrateReading, not the estimate Substrate.
            var named = Named("reading") ?? Named("value") ?? Named("");
            return (named is null && owner == "" && quality.Count == 1) || value == (named ?? values.FindLast(other => other.Index < mark.Column.Index));
        }

        ValueColumn Describe(ColumnSketch value)
        {
            // What stands above a pair's time is meant for the value beside it.
            var pair = isPaired && values.Find(other => Math.Abs(other.Index - time!.Column.Index) == 1) == value ? time!.Column.Index : -1;
            var unit = Heading.Unit(value.Index) ?? (Heading.Unit(pair) is { } shared && UnitText.IsSure(shared) ? shared : null);
            var isSpacer = value is { Header: "", Cells: [] } && (pair < 0 || time!.IsMaster || values.Exists(other => other.Cells.Count > 0));
            return new ValueColumn(isSpacer ? "" : NameOf(value, isPaired ? time : null), unit, [value.Index], [.. quality.Where(mark => Judges(mark, value))]) { Aliases = Heading.Aliases(value.Index) };
        }

        return [.. values.Select(Describe)];
    }

    /// <summary>A header that is blank or repeated, such as Value, takes its name from its time column or from the row above.</summary>
    private string NameOf(ColumnSketch column, TimeColumn? pair)
    {
        if (column.Header.Length > 0 && !_columns.Exists(other => other != column && other.Header == column.Header))
        {
            return column.Header;
        }

        var isBare = column.Header.Length == 0 || Vocabulary.IsValue(column.Header);
        if (isBare && pair?.Column.Header is { Length: > 0 } title && !Vocabulary.IsTime(title))
        {
            return title;
        }

        var groups = Heading.Groups?.Filled().Skip(1).Any() == true && (column.Header.Length > 0 || pair is not null) ? Heading.Groups : null;
        var group = Remarks.Printable(groups?.Text(groups.Filled().LastOrDefault(index => index <= column.Index, -1)) ?? "");
        return group.Length == 0 ? column.Header : isBare ? group : $"{group} {column.Header}";
    }
}
