using System.Text;
using System.Text.RegularExpressions;
using CsCheck;
using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Influents;

namespace Edge.Simulator.Tests.Influents;

public sealed class RecordedInfluentTests : IDisposable
{
    private const string Header = "t_days,SI,SS,XI,XS,XBH,XBA,XP,SO,SNO,SNH,SND,XND,SALK,Q\n";
    private const string Rows = "0,30,60.5,50,200,28,0,0,0,0,30,6,10,7,20000\n0.5,30,80.5,50,200,28,0,0,0,0,40,6,10,7,10000\n";
    private const string Plain = Header + Rows;

    private static readonly Wastewater Between = new(15_000, new Liquor(30, 70.5, 50, 200, 28, 0, 0, 0, 0, 35, 6, 10, 7));

    private static readonly Dictionary<string, string> Spellings = new()
    {
        ["plain"] = Plain,
        ["Windows"] = Plain.Replace("\n", "\r\n") + ",,,,\r\n",
        ["decimal commas"] = "sep=;\n" + Plain.Replace(',', ';').Replace('.', ','),
        ["thousands points"] = Plain.Replace(',', ';').Replace('.', ',').Replace("0000", "0.000"),
        ["thousands commas"] = Plain.Replace(',', '\t').Replace("0000", "0,000.0"),
        ["a row of units"] = Header + "d,g/m3,,,,,,,,,,,,mol/m3,m3/d\n" + Rows,
        ["tabs"] = Plain.Replace(',', '\t'),
        ["quotes"] = Regex.Replace(Plain, "[^,\n]+", "\"$0\""),
        ["a title and comments"] = "Influent, week 2\n\n# dry\n" + Plain,
        ["no header, as the benchmark ships it"] = "  " + Rows.Replace(",", "   "),
        ["no header, with solids before the flow"] = Rows.Replace(",7,", ",7,211,"),
        ["other names and order"] = "Flow (m3/d),time,S_I,S_S,X_I,X_S,X_BH,s_nh,S_ND,X_ND,Note\n2e4,0,30,60.5,50,200,28,30,6,10,a\n1e4,.5,30,80.5,50,200,28,40,6,10,b",
    };

    private readonly ScratchFolder _folder = new();

    public static TheoryData<string> SpellingNames => [.. Spellings.Keys];

    public void Dispose() => _folder.Dispose();

    [Theory]
    [MemberData(nameof(SpellingNames))]
    public void A_file_reads_the_same_however_it_was_saved(string spelling) => Assert.Equal(Between, Load(Spellings[spelling]).At(0.25));

    [Fact]
    public void A_byte_order_mark_names_the_encoding() => Assert.All([Encoding.UTF8, Encoding.Unicode], encoding =>
    {
        File.WriteAllText(_folder.File("marked.csv"), Plain, encoding);
        Assert.Equal(Between, RecordedInfluent.Load(_folder.File("marked.csv")).At(0.25));
    });

    [Fact]
    public void After_its_last_row_it_leads_back_to_the_first_and_repeats()
    {
        var influent = Load(Plain);

        Assert.Equal(1, influent.Days);
        Assert.All([0.75, 1.25, -0.25], day => Assert.Equal(Between, influent.At(day)));
    }

    [Fact]
    public void A_file_that_ends_on_a_whole_day_lasts_no_longer() => Assert.Equal(1, Load(Plain + "1,30,60.5,50,200,28,0,0,0,0,30,6,10,7,20000").Days);

    [Theory]
    [InlineData("dry", 18446.33)]
    [InlineData("rain", 21319.75)]
    [InlineData("storm", 19744.72)]
    public void The_files_of_the_benchmark_last_fourteen_days_with_their_known_mean_flow(string weather, double flow)
    {
        var influent = RecordedInfluent.Load(Outside.Data($"bsm1/{weather}.csv"));

        Assert.Equal(14, influent.Days);
        Assert.Equal(flow, Enumerable.Range(0, 1344).Average(i => influent.At(i / 96.0).Flow), 0.1);
    }

    [Theory]
    [InlineData(Plain, "", "is empty")]
    [InlineData(Rows, "", "at least two rows")]
    [InlineData("SNH,", "NH4x,", "line 1: the header lacks SNH")]
    [InlineData("XBA,", "SS,", "two columns stand for SS")]
    [InlineData("80.5", "n/a", "line 3: SS is \"n/a\"")]
    [InlineData("80.5", "NaN", "line 3: SS is \"NaN\"")]
    [InlineData("80.5", "80,5", "line 3: there are 16 cells")]
    [InlineData(",7,10000", ",7", "line 3: Q is missing")]
    [InlineData("10000", "-1", "line 3: Q is -1. It must lie between")]
    [InlineData("\n0.5", "\n#N/A", "line 3: t_days is \"#N/A\"")]
    [InlineData("\n0.5", "\n0", "line 3: the time 0 is not after 0")]
    [InlineData("t_days", "time (h)", "line 1: the time must be in days")]
    [InlineData(",Q", ",Q (m3/h)", "line 1: the flow must be in m3/d")]
    [InlineData(Plain, "1 2 3\n4 5 6", "3 cells instead of 15")]
    [InlineData(Plain, "PK\0\0", "not a text file")]
    public void A_bad_file_is_refused_with_the_line_and_the_cause(string right, string wrong, string message) =>
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => Load(Plain.Replace(right, wrong))).Message);

    [Fact]
    public void A_damaged_file_is_either_refused_or_gives_finite_water() =>
        Gen.Select(Gen.Int[0, Plain.Length - 6], Gen.Int[0, 6], Gen.Char[",;\t\n\" .-e90#("].Array[0, 4]).Check(
            damage =>
            {
                var text = Plain.Remove(damage.Item1, damage.Item2).Insert(damage.Item1, new string(damage.Item3));
                var error = Record.Exception(() => Assert.True(Load(text).At(0.3) is { Flow: >= 0 and < 1e6, Liquor.Cod: >= 0 and < 1e6 }));
                Assert.True(error is null or InvalidDataException, error?.ToString());
            },
            cases: 400);

    private RecordedInfluent Load(string text) => RecordedInfluent.Load(_folder.Write("influent.csv", text));
}
