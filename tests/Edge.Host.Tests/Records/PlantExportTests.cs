using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace Edge.Host.Tests.Records;

/// <summary>Invented files in the layouts of loggers, analysers, historians' sheets and laboratory books, each beside its right result.</summary>
public sealed class PlantExportTests
{
    private static readonly JsonObject Cases = JsonNode.Parse(File.ReadAllText(Sample("cases.json"))).AsObject();

    public static TheoryData<string> Records => [.. Cases.Where(entry => entry.Value["files"] is not null).Select(entry => entry.Key)];

    [Theory]
    [MemberData(nameof(Records))]
    public async Task Each_file_gives_its_expected_table(string name)
    {
        using var folder = new ScratchFolder();
        var (given, expected) = (Cases[name], new NumberTable(Sample($"{name}.expected.csv")));
        string[] args = ["inspect", .. given["files"].Deserialize<string[]>().Select(Sample), .. given["flags"].Deserialize<string[]>(), "--out", folder.File("out.csv"), "--json"];

        var call = await Cli.Run(args);
        if ((string)given["orRefusalNaming"] is { } flag)
        {
            Assert.Equal(2, call.ExitCode);
            Assert.Contains(flag, call.Error);
            call = await Cli.Run([.. args, flag, "point"]);
        }

        Assert.True(call.ExitCode == 0, call.Error);
        var written = new NumberTable(folder.File("out.csv"));
        Assert.Equal(expected.Text("time"), written.Text("time"));
        Assert.All(expected.Header[1..], column => Assert.Equal(expected[column], written[column], (a, b) => a.Equals(b) || Math.Abs(a - b) < 1e-9));
        Assert.True(given["noOtherColumns"] is null || written.Header.Length == expected.Header.Length);
        var quality = call.Json.GetProperty("quality").EnumerateArray().ToDictionary(column => column.GetProperty("name").GetString());
        Assert.All(given["units"]?.AsObject() ?? [], unit => Assert.Equal((string)unit.Value, quality[unit.Key].GetProperty("unit").GetString()));
        Assert.All(given["readings"]?.AsObject() ?? [], count => Assert.Equal((int)count.Value, quality[count.Key].GetProperty("readings").GetInt32()));
        Assert.Equal(given["warning"] is null ? 0 : 1, call.Json.GetProperty("warnings").GetArrayLength());
        Assert.Contains((string)given["warning"] ?? "", call.Error);
    }

    [Theory]
    [InlineData("status_letters.csv", ";", "utf-16", "${d}.${m}.${y}")]
    [InlineData("status_letters.csv", "\t", "utf-8", "${y}-${m}-${d}")]
    [InlineData("start_and_end.csv", ";", "latin1", "${d}/${m}/${y}")]
    [InlineData("start_and_end.csv", "|", "utf-16BE", "${m}/${d}/${y}")]
    [InlineData("zone_column.txt", ";", "utf-8", "${d}-Jun-${y}")]
    [InlineData("no_data_number.csv", ";", "utf-16", "${d}.${m}.${y}")]
    [InlineData("year_month_day.csv", ";", "latin1", "")]
    public async Task A_copy_saved_with_other_separators_encoding_and_dates_gives_the_same_table(string file, string separator, string encoding, string date)
    {
        using var folder = new ScratchFolder();
        var text = Regex.Replace(File.ReadAllText(Sample(file)), "[,\t]", separator).ReplaceLineEndings("\r\n");
        text = separator == ";" ? text.Replace('.', ',') : text;
        text = Regex.Replace(text, @"(?<y>\d{4})-(?<m>\d\d)-(?<d>\d\d)|(?<m>\d\d)/(?<d>\d\d)/(?<y>\d{4})", date);
        File.WriteAllText(folder.File(file), text, Encoding.GetEncoding(encoding));

        await Cli.Result("inspect", Sample(file), "--time-zone", "America/New_York", "--out", folder.File("original.out"));
        await Cli.Result("inspect", folder.File(file), "--time-zone", "America/New_York", "--out", folder.File("copy.out"));

        Assert.Equal(File.ReadAllText(folder.File("original.out")), File.ReadAllText(folder.File("copy.out")));
    }

    [Theory]
    [InlineData("forecast --output nh4 --inputs flow --time-zone Europe/Paris", "examples/history.csv", 4)]
    [InlineData("identify lpv --method rpm", "examples/nitrifier-step-test.csv", 1)]
    public async Task A_command_answers_the_same_for_a_record_in_two_files(string command, string file, int headingLines)
    {
        using var folder = new ScratchFolder();
        var lines = File.ReadAllLines(Repository.File(file));
        File.WriteAllLines(folder.File("b.csv"), lines[..500]);
        File.WriteAllLines(folder.File("a.csv"), [.. lines[..headingLines], .. lines[490..]]);

        var (whole, parts) = (await Cli.Result([.. command.Split(' '), Repository.File(file)]), await Cli.Result([.. command.Split(' '), folder.File("*.csv")]));

        Assert.Equal(whole.GetRawText(), parts.GetRawText());
    }

    [Theory]
    [InlineData("inspect --out")]
    [InlineData("inspect --report")]
    [InlineData("tune methanol --report")]
    public async Task No_later_file_is_overwritten(string command)
    {
        using var folder = new ScratchFolder();
        var second = folder.Write("b.csv", "time,b\n2026-03-17T13:00Z,1\n");

        var call = await Cli.Run([.. command.Split(' '), second, Sample("file_per_tag.1.csv"), second]);

        Assert.Contains("would overwrite", call.Error);
        Assert.StartsWith("time,b\n", File.ReadAllText(second));
    }

    [Fact]
    public async Task A_mistyped_flag_is_not_taken_for_a_file() =>
        Assert.Contains("Unrecognized command or argument '--zone'", (await Cli.Run("inspect", Sample("campbell.dat"), "--zone", "UTC")).Error);

    [Theory]
    [InlineData(4900, 20_000, "4,900 tags have 20,000 different times")]
    [InlineData(300, 26_000, "The table of its readings")]
    public async Task A_file_that_does_not_fit_in_memory_is_refused(int tags, int times, string what)
    {
        using var folder = new ScratchFolder();
        File.WriteAllLines(folder.File("long.csv"), Enumerable.Range(0, times).Select(i => $"{1_700_000_000 + i},t{i % tags},1").Prepend("time,tag,value"));
        using var edge = new EdgeProcess(folder.Path, new() { ["DOTNET_GCHeapHardLimit"] = "0x4000000" }, "inspect", "long.csv");

        var call = await edge.EndAsync();

        Assert.Equal(2, call.ExitCode);
        Assert.Matches($"long.csv: .*{what}.* does not fit in the 0.07 GB of memory", call.Error);
    }

    private static string Sample(string file) => Repository.Reference($"exports/plants/{file}");
}
