using Edge.Control.Probes;
using Edge.Host.Tests.Running;
using Edge.Service.Probes;

namespace Edge.Host.Tests.Probes;

/// <summary>Invented sheets for a filter with a nitrate probe at its inlet and a nitrite probe at its outlet. In a text, ¶ ends a line.</summary>
public sealed class LabSheetTests : IDisposable
{
    private const string T1 = "2025-04-14 08:30", T2 = "2025-04-16 09:10", T3 = "2025-04-18 14:05", T4 = "2025-04-21 07:55";

    private readonly ScratchFolder _folder = new();

    private List<LabEntry> Left => [.. SampleFile.Waiting(_folder.File("data")).SelectMany(path => SampleFile.Read(path).Entries)];

    private string Results => string.Join(' ', Left.Select(entry => Sample.Spell(Math.Round(entry.Value, 3), entry.Qualifier)));

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("analysed_later")]
    [InlineData("unit_column")]
    [InlineData("qualifier_column")]
    [InlineData("clock_digits")]
    [InlineData("one_day_only", "'04/16/2025' on line 3")]
    public async Task Each_file_gives_its_expected_results(string name, string warning = "")
    {
        var call = await Run(Repository.Reference($"sheets/{name}.csv"), "--time-zone", "America/Chicago");

        Assert.True(call.ExitCode == 0, call.Error);
        Assert.Contains(warning, call.Error);
        Assert.Equal(
            File.ReadAllLines(Repository.Reference($"sheets/{name}.expected.csv"))[1..],
            Left.Select(entry => $"{entry.Role},{entry.Time.UtcDateTime:s}Z,{Math.Round(entry.Value, 3)},{entry.Qualifier}"));
    }

    [Fact]
    public async Task A_sheet_of_two_places_is_refused_until_one_is_picked()
    {
        var sheet = Repository.Reference("sheets/two_places.csv");
        var call = await Run(sheet);
        Assert.Equal((2, ""), (call.ExitCode, Results));
        Assert.Contains("--where \"Location=Filter outlet\"", call.Error);

        await Run(sheet, "--where", "Location=Filter outlet");
        Assert.Equal("0.74 0.61 0.92 0.48", Results);
    }

    [Theory]
    [InlineData("Date Analyzed,Time Analyzed,Date Sampled,Time Sampled,NitriteOut¶2025-04-15,12:55,2025-04-14,08:30,0.7¶2025-04-17,15:35,2025-04-16,09:10,0.6")]
    [InlineData($"Received,NitriteOut,Collected¶2025-04-15 12:55,0.7,{T1}¶2025-04-17 15:35,0.6,{T2}")]
    [InlineData("Analysedatum;Probenahmedatum;Uhrzeit;NitriteOut¶15.04.2025;14.04.2025;8.30;0,7¶17.04.2025;16.04.2025;9.10;0,6")]
    [InlineData("Date de prélèvement;Heure;Date d'analyse;NitriteOut¶14/04/2025;8h30;15/04/2025;0,7¶16/04/2025;9h10;17/04/2025;0,6")]
    [InlineData("Date Analyzed,Date Sampled,Time Sampled,NitriteOut¶45762,45761,08:30,0.7¶45764,45763,09:10,0.6")]
    [InlineData("Date Sampled,Time Sampled,Date Analyzed,NitriteOut¶2025-04-14,08:30,2025-04-14,0.7¶2025-04-16,09:10,,0.6")]
    [InlineData("Date,Time Analyzed,Time Sampled,NitriteOut¶2025-04-14,1255,0830,0.7¶2025-04-16,1535,0910,0.6")]
    public async Task The_time_is_that_of_the_sampling(string text)
    {
        var call = await Sheet(text);
        Assert.True(call.ExitCode == 0, call.Error);
        Assert.Equal([T1, T2], Left.Select(entry => $"{entry.Time:yyyy-MM-dd HH:mm}"));
    }

    [Theory]
    [InlineData($"time,NitriteOut,Remark¶{T1},0.7,cloudy¶{T2},0.6,clear¶{T3},0.7,cloudy¶{T4},0.6,clear", "0.7 0.6 0.7 0.6")]
    [InlineData($"time,NitriteOut,Look¶{T1},0.7,cloudy¶{T2},0.6,clear¶{T3},0.7,cloudy¶{T4},0.6,clear", "0.7 0.6 0.7 0.6")]
    [InlineData($"time,NitriteOut,Notes¶{T1},0.7,inlet screen blocked¶{T2},0.6,¶{T3},0.7,", "0.7 0.6 0.7")]
    [InlineData($"time,Analyst,NitriteOut¶{T1},ND,0.7¶{T2},AB,0.6¶{T3},ND,0.7¶{T4},AB,0.6", "0.7 0.6 0.7 0.6")]
    [InlineData($"time,Location,NitriteOut¶{T1},Filter outlet,0.7¶{T2},filter outlet,0.6", "0.7 0.6")]
    [InlineData($"time,Location,NitrateIn,NitriteOut¶{T1},Inlet,14,¶{T2},Outlet,,0.6", "14 0.6")]
    [InlineData($"time,Site,Parameter,Result¶{T1},Inlet,NitrateIn,14¶{T1},Outlet,NitriteOut,0.6", "14 0.6")]
    [InlineData($"Zeit;Einheit;NitriteOut¶{T1};mg NO2/l;2,3¶{T2};mg/l NO2-N;0,6", "0.7 0.6")]
    [InlineData($"time,NitriteOut,Units¶{T1},2.3,mg/L as NO2¶{T2},2.0,", "0.7 0.609")]
    [InlineData($"time,NitriteOut,¶{T1},700,µg/L¶{T2},600,µg/L", "0.7 0.6")]
    [InlineData($"time,NitriteOut (mg NO2/L)¶{T1},2.3¶{T2},2.0", "0.7 0.609")]
    [InlineData($"time,NitrateIn,Unit,NitriteOut,Unit¶{T1},62.004,mg/L as NO3,2.3,mg/L as NO2¶{T2},14,mg/L,0.6,mg/L", "14.01 0.7 14 0.6")]
    [InlineData($"time,Analyte,Result,Units,Speciation¶{T1},NitriteOut,2.3,mg/L,as NO2¶{T2},NitriteOut,0.6,mg/L,as N", "0.7 0.6")]
    [InlineData($"time,Sign,NitriteOut¶{T1},<,0.5¶{T2},=,0.6¶{T3},>,5", "<0.5 0.6 >5")]
    [InlineData($"time,NitriteOut,¶{T1},0.5,ND¶{T2},0.6,", "<0.5 0.6")]
    [InlineData($"time,NitriteOut,Comment¶{T1},0.5,below detection limit¶{T2},0.6,cloudy", "<0.5 0.6")]
    [InlineData($"time,NitriteOut,Detected¶{T1},0.5,N¶{T2},0.6,Y", "<0.5 0.6")]
    [InlineData($"time,NitriteOut,MDL,RL¶{T1},ND,0.02,0.05¶{T2},0.6,0.02,0.05", "<0.05 0.6")]
    [InlineData($"time,Analyte,Result,Flag,RL¶{T1},NitriteOut,,U,0.05¶{T2},NitriteOut,0.6,,0.05¶{T3},NitriteOut,,,0.05", "<0.05 0.6")]
    [InlineData($"time,NitrateIn,Q,NitriteOut,Q¶{T1},14,,0.5,U¶{T2},1,U,0.6,J", "14 <0.5 <1 0.6")]
    [InlineData($"time,NitrateIn,NitriteOut,NitriteOut flag¶{T1},14,0.5,U¶{T2},15,0.6,", "14 <0.5 15 0.6")]
    public async Task What_stands_beside_a_result_is_understood(string text, string results)
    {
        var call = await Sheet(text);
        Assert.True(call.ExitCode == 0, call.Error);
        Assert.Equal(results, Results);
    }

    [Theory]
    [InlineData($"time,NitriteOut,Qualifier¶{T1},0.7,R¶{T2},0.6,", "'Qualifier' marks it 'R'")]
    [InlineData($"time,NitriteOut,Qualifier¶{T1},0,U¶{T2},0.6,", "a limit that the row does not state")]
    [InlineData($"time,NitriteOut¶{T1},pending¶{T2},0.6", "'pending' for NitriteOut is left out")]
    [InlineData($"time,Type,NitriteOut¶{T1},24 h composite,0.7¶{T2},Grab,0.6", "no grab sample")]
    [InlineData($"time,Sample ID,NitriteOut¶{T1},Field blank,0.01¶{T2},S-2,0.6", "no grab sample")]
    public async Task A_row_in_doubt_is_left_out_with_its_reason(string text, string reason)
    {
        Assert.Contains(reason, (await Sheet(text)).Error);
        Assert.Equal("0.6", Results);
    }

    [Theory]
    [InlineData($"Stamp A,Stamp B,NitriteOut¶{T1},{T2},0.7¶{T3},{T4},0.6", "--time-column", "--time-column|Stamp A", "0.7 0.6")]
    [InlineData($"Analysed,NitriteOut¶{T1},0.7¶{T2},0.6", "--time-column", "--time-column|Analysed", "0.7 0.6")]
    [InlineData($"Start,End,NitriteOut¶{T1},{T2},0.7¶{T3},{T4},0.6", "--time-column", "--time-column|Start", "0.7 0.6")]
    [InlineData($"Zeit;Messstelle;NitriteOut¶{T1};Ablauf;0,7¶{T2};Zulauf;0,1", "'Messstelle'", "--where|Messstelle=Ablauf", "0.7")]
    [InlineData($"time,Filter,NitriteOut¶{T1},1,0.7¶{T2},2,0.6", "'Filter'", "--where|Filter=2", "0.6")]
    [InlineData($"time,Location,NitriteOut¶{T1},A,0.7¶{T1},B,0.1¶{T2},A,0.6¶{T2},B,0.1", "'Location'", "--where|Location=A", "0.7 0.6")]
    [InlineData($"time,Paikka,NitriteOut¶{T1},A,0.7¶{T2},B,0.1¶{T3},A,0.6¶{T4},B,0.1", "'Paikka'", "--where|Paikka=A", "0.7 0.6")]
    [InlineData($"time,Sample ID,NitriteOut¶{T1},EFF-1,0.7¶{T2},INF-2,0.1¶{T3},EFF-3,0.6", "'Sample ID'", "--where|Sample ID=EFF*", "0.7 0.6")]
    [InlineData($"time,Location,NitriteOut¶{T1},Inlet,0.7¶{T2},Inlet,0.6", "'Location'", "--ignore-column|Location", "0.7 0.6")]
    [InlineData($"time,NitriteOut,Units¶{T1},0.7,mmol/L¶{T2},0.6,mmol/L", "'mmol/L'", "--ignore-column|Units", "0.7 0.6")]
    [InlineData($"time,NitriteOut (mg N/L),Units¶{T1},0.7,mg/L as NO2¶{T2},0.6,mg/L as NO2", "'mg/L as NO2'", "--ignore-column|3", "0.7 0.6")]
    [InlineData($"time,NitrateIn,NitriteOut,Flag¶{T1},14,0.5,U¶{T2},15,0.6,", "'Flag'", "--ignore-column|Flag", "14 0.5 15 0.6")]
    [InlineData($"time,NitriteOut,Dilution¶{T1},0.7,1¶{T2},0.6,10", "'Dilution'", "--ignore-column|Dilution", "0.7 0.6")]
    [InlineData($"time,NitriteOut¶{T1},0.7¶{T1},0.5¶{T2},0.4", "lines 2 and 3", "--repeats|mean", "0.6 0.4")]
    public async Task A_sheet_in_doubt_is_refused_with_the_flag_that_settles_it(string text, string named, string flags, string results)
    {
        var call = await Sheet(text);
        Assert.Equal((2, ""), (call.ExitCode, Results));
        Assert.Contains(named, call.Error);
        Assert.Contains(flags.Split('|')[0], call.Error);

        call = await Sheet(text, flags.Split('|'));
        Assert.True(call.ExitCode == 0, call.Error);
        Assert.Equal(results, Results);
    }

    [Theory]
    [InlineData("Nitrite as NO2", "0.7")]
    [InlineData("NO2-N", "2.3")]
    [InlineData("Nitrite µg/L", "0.002")]
    public async Task A_column_s_name_may_give_its_unit(string name, string result)
    {
        await Sheet($"time,Bottle no,{name}¶{T1},17,2.3¶{T2},18,", "--input", "NitriteOut");
        Assert.Equal(result, Results);
    }

    [Fact]
    public async Task The_receipt_shows_each_row_as_it_was_written_and_as_it_was_taken() => Assert.Contains(
        $"Line 2 (2.3 U mg/L as NO2 at {T1}): NitriteOut <0.7003 mg/L at 2025-04-14 06:30:00Z",
        (await Sheet($"time,NitriteOut,Flag,Units¶{T1},2.3,U,mg/L as NO2¶{T2},2.0,,mg/L as NO2", "--time-zone", "Europe/Paris")).Output);

    private Task<Cli> Sheet(string text, params string[] flags) => Run(_folder.Write("lab.csv", text.Replace('¶', '\n')), flags);

    private Task<Cli> Run(string sheet, params string[] flags)
    {
        var config = $$"""{ "Edge": { "Plcs": { "main": { "Endpoint": "opc.tcp://127.0.0.1:4840" } }, "Loops": { "postdn": {{MockPlc.Loop()}} } } }""";
        return Cli.Run(["sample", sheet, "--config", _folder.Write("plant.json", config), "--loop", "postdn", .. flags]);
    }
}
