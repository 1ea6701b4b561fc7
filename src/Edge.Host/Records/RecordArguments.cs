using System.CommandLine;
using System.Globalization;
using Edge.Historian.Exports;
using Edge.Host.Commands;
using Edge.Service;
using Edge.Service.Recording;

namespace Edge.Host.Records;

/// <summary>Gives a command its files and the flags that say how to read it. Construct it in the command's constructor.</summary>
internal sealed class RecordArguments
{
    private readonly Argument<string> _file = new("FILE") { Description = "A historian's export: CSV, TSV or an Excel workbook." };
    private readonly Argument<string[]> _more = new("MORE") { Arity = ArgumentArity.ZeroOrMore, Description = "Further files to join to it, such as one for each tag or day." };
    private readonly Option<string> _timeZone = Flag<string>("--time-zone", "IANA-NAME", "The zone of stamps that carry no offset, such as Europe/Paris.");
    private readonly Option<DateOrder?> _dateOrder = Flag<DateOrder?>("--date-order", "dmy|mdy|ymd", "How to read a date such as 01/02/25.");
    private readonly Option<DecimalMark?> _decimal = Flag<DecimalMark?>("--decimal", "point|comma", "How to read a number such as 1,234.");
    private readonly Option<string> _separator = Flag<string>("--separator", "CHAR|tab|space", "What stands between cells.");
    private readonly Option<string> _encoding = Flag<string>("--encoding", "NAME", "The file's encoding, such as windows-1250.");
    private readonly Option<string> _sheet = Flag<string>("--sheet", "NAME", "The workbook's sheet, by name or number.");
    private readonly Option<int?> _headerRow = Flag<int?>("--header-row", "N", "The row that holds the names; 0 if none does.");
    private readonly Option<string> _timeColumn = Flag<string>("--time-column", "COL", "The column that holds the time, by name or number, or DATE,TIME for two.");
    private readonly Option<TimeUnit?> _timeUnit = Flag<TimeUnit?>(
        "--time-unit", "UNIT", "What a time that is a number counts: excel, days, hours, minutes, seconds, milliseconds, microseconds or nanoseconds.");

    private readonly Option<string> _tagColumn = Flag<string>("--tag-column", "COL|none", "In a long file, the column that names each row's tag.");
    private readonly Option<RepeatRule?> _repeats = Flag<RepeatRule?>("--repeats", "first|last|mean", "What to keep of different values at one time.");
    private readonly Option<string> _goodQuality = Flag<string>("--good-quality", "CODE,CODE", "The codes of the quality column that mean good.");
    private readonly Option<string> _hold = Flag<string>("--hold", "COL,COL|all|none", "The columns that were stored on change, and keep their value between rows.");
    private readonly Option<BelowLimit?> _belowLimit = Flag<BelowLimit?>("--below-limit", "missing|zero|half|limit", "What a result such as <0.05 becomes.");
    private readonly Option<string> _noData = Flag<string>("--no-data", "X,X|none", "The numbers that stand for no data, in place of the usual ones such as -9999.");
    private readonly Option<string[]> _where = Flag<string[]>("--where", "COL=TEXT", "Read only the rows that have this text in that column, such as one place's. It may be repeated.");
    private readonly Option<bool> _apart = new("--apart") { Description = "Take a name that several files have for a signal of its own in each." };

    public RecordArguments(Command command)
    {
        command.Add(_file);
        command.Add(_more);

        // Or a mistyped flag would be taken for a file.
        _more.Validators.Add(result => result.Tokens.Select(token => token.Value).Where(text => text.StartsWith('-') && !File.Exists(text)).ToList()
            .ForEach(text => result.AddError($"Unrecognized command or argument '{text}'.")));
        Option[] flags =
        [
            _timeZone, _dateOrder, _decimal, _separator, _encoding, _sheet, _headerRow, _timeColumn, _timeUnit, _tagColumn,
            _repeats, _goodQuality, _hold, _belowLimit, _noData, _where, _apart,
        ];
        foreach (var flag in flags)
        {
            command.Add(flag);
        }
    }

    /// <summary>The first file.</summary>
    public string Path(ParseResult call) => call.GetRequiredValue(_file);

    public string[] Paths(ParseResult call) => [.. (call.GetValue(_more) ?? []).Prepend(call.GetValue(_file)).OfType<string>().SelectMany(Matches)];

    /// <summary>Reads and joins the files, and shows progress and the reader's warnings. It first refuses an --out or --report that is one of them.</summary>
    /// <param name="adjust">Puts in the command's own defaults.</param>
    public PlantRecord Read(ParseResult call, Terminal terminal, CancellationToken stop, Func<ExportOptions, ExportOptions>? adjust = null)
    {
        var paths = Paths(call);
        foreach (var output in call.CommandResult.Command.Options.OfType<Option<string>>().Where(option => option.Name is "--out" or "--report").Select(call.GetValue).OfType<string>())
        {
            OutputFile.Check(output, paths);
        }

        return Read(paths, adjust?.Invoke(Options(call)) ?? Options(call), terminal, stop);
    }

    /// <summary>Reads another file, such as that of --validate, with the same flags.</summary>
    public PlantRecord Read(string path, ParseResult call, Terminal terminal, CancellationToken stop) => Read([path], Options(call), terminal, stop);

    /// <summary>The files that a pattern such as logs/*.csv stands for. Windows' shells leave that to the program.</summary>
    private static string[] Matches(string path)
    {
        var (folder, name) = (System.IO.Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".", System.IO.Path.GetFileName(path));
        return name.AsSpan().ContainsAny('*', '?') && !File.Exists(path) && Directory.Exists(folder) && Directory.GetFiles(folder, name) is { Length: > 0 } files
            ? [.. files.Order(StringComparer.Ordinal)]
            : [path];
    }

    private static PlantRecord Read(string[] paths, ExportOptions options, Terminal terminal, CancellationToken stop)
    {
        var record = ExportReader.ReadAll(paths, options, new ProgressLine(terminal.Error, $"Reading {ExportReader.Title(paths)}").Report, stop);
        foreach (var warning in record.Warnings)
        {
            terminal.Error.WriteLine($"Warning: {warning}");
        }

        return record;
    }

    /// <summary>The items of a flag such as --inputs COL,COL.</summary>
    public static string[]? List(string? text) => text?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    private static double NoDataNumber(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
        ? number
        : throw new UsageException($"--no-data has '{text}'. Give numbers with commas between them, such as -9999,-1, or the word none.");

    private static Option<T> Flag<T>(string name, string value, string description) => new(name) { HelpName = value, Description = description };

    private ExportOptions Options(ParseResult call) => new()
    {
        TimeZone = call.GetValue(_timeZone),
        DateOrder = call.GetValue(_dateOrder),
        DecimalMark = call.GetValue(_decimal),
        Separator = call.GetValue(_separator) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            "space" => ' ',
            [var mark and (',' or ';' or '\t' or '|' or ' ' or '~' or '^' or '!')] => mark,
            var other => throw new UsageException($"--separator is '{other}'. Give one of , ; | ~ ^ ! or the word tab or space."),
        },
        Encoding = call.GetValue(_encoding),
        Sheet = call.GetValue(_sheet),
        HeaderRow = call.GetValue(_headerRow),
        TimeColumn = call.GetValue(_timeColumn),
        TimeUnit = call.GetValue(_timeUnit),
        TagColumn = call.GetValue(_tagColumn),
        Repeats = call.GetValue(_repeats),
        GoodQuality = List(call.GetValue(_goodQuality)),
        Hold = List(call.GetValue(_hold)),
        BelowLimit = call.GetValue(_belowLimit),
        Apart = call.GetValue(_apart),
        Where = call.GetValue(_where),
        NoData = List(call.GetValue(_noData)) is { } numbers ? [.. numbers.Where(text => text != "none").Select(NoDataNumber)] : null,
    };
}
