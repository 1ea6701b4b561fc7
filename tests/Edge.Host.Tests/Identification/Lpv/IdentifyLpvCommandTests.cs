using System.Text.Json;
using Edge.Control.Nitrifier;

namespace Edge.Host.Tests.Identification.Lpv;

public sealed class IdentifyLpvCommandTests : IDisposable
{
    private static readonly string Fitting = Repository.Reference("lpv-nitrification-identification.csv");
    private static readonly string Validation = Repository.Reference("lpv-nitrification-validation.csv");

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("rpm", 80.77, 78.43)]
    [InlineData("iv", 81.41, 78.94)]
    [InlineData("oe", 81.42, 78.91)]
    public async Task The_reference_pair_gives_the_known_fits_and_passes(string method, double fit, double validationFit)
    {
        var result = await Identify(Fitting, "--method", method, "--validate", Validation);
        Assert.Equal(fit, result.GetProperty("fit").GetDouble(), 0.1);
        Assert.Equal(validationFit, result.GetProperty("validationFit").GetDouble(), 0.1);
        Assert.Equal("fit for control", result.GetProperty("verdict").GetString());
    }

    [Theory]
    [InlineData("boulder_do_control")]
    [InlineData("boulder_abac_spring")]
    [InlineData("boulder_abac_autumn")]
    [InlineData("denver_south_ab4")]
    public async Task No_record_logged_under_feedback_gives_a_model_for_control(string plant)
    {
        foreach (var (method, air) in new[] { ("rpm", "air_z6"), ("iv", "air_z6"), ("oe", "air_z6"), ("oe", "air_z7"), ("oe", "air_z8") })
        {
            var result = await Identify(
                Outside.Data($"plants/{plant}.csv"), "--method", method, "--map", $"AirFlow={air}", "--map", "AmmoniumOut=nh4", "--out", _folder.File("model.json"));
            Assert.False(NitrifierModelFile.Parse(File.ReadAllText(_folder.File("model.json"))).FitForControl);
            Assert.InRange(result.GetProperty("rightSignPercent").GetDouble(), 0, 98.9);
            Assert.Contains(air, result.GetProperty("stepTest").GetString(), StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task Gaps_outages_and_error_codes_are_left_out()
    {
        var path = Rewrite((row, cells) => (row % 400) switch
        {
            >= 100 and < 130 => null,
            >= 200 and < 205 => [cells[0], "0", "0", "0", "0"],
            300 => [.. cells[..4], "-9999"],
            310 => [.. cells[..4], "65535"],
            _ => cells,
        });
        var result = await Identify(path, "--validate", Validation);
        Assert.InRange(result.GetProperty("validationFit").GetDouble(), 77, 81);
    }

    [Fact]
    public async Task Air_that_never_moves_or_only_follows_the_load_proves_nothing()
    {
        var constant = await Identify(Rewrite((_, cells) => [cells[0], "50000", .. cells[2..]]), "--report", _folder.File("page.html"));
        Assert.Contains("never moves", constant.GetProperty("reason").GetString(), StringComparison.Ordinal);
        Assert.Contains("The test that would settle it", File.ReadAllText(_folder.File("page.html")), StringComparison.Ordinal);

        var paced = await Identify(Rewrite((_, cells) => [cells[0], cells[2], .. cells[2..]]));
        Assert.Contains("The load explains 100 %", paced.GetProperty("reason").GetString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_hourly_analyser_sets_the_step_and_units_are_saved()
    {
        var model = (await Identify(Rewrite((row, cells) => row % 4 == 0 ? cells : [.. cells[..4], ""]), "--unit", "AirFlow=SCFM")).GetProperty("model");
        Assert.Equal("01:00:00", model.GetProperty("step").GetString());
        Assert.Equal("SCFM", model.GetProperty("airFlow").GetProperty("unit").GetString());
    }

    [Theory]
    [InlineData("--unit", "AirFlow=kg", "Nm3/h")]
    [InlineData("--unit", "Nm3/h", "ROLE=UNIT")]
    [InlineData("--map", "AirFlow=q_water", "stands for both")]
    [InlineData("--step", "0", "1 to 1440")]
    [InlineData("--step", "1440", "usable rows")]
    [InlineData("--validate", "lpv-nitrification-identification.csv", "repeats")]
    [InlineData("--validate", "observer-run.csv", "--map WaterFlow=COL")]
    public async Task A_wrong_call_names_its_cause_and_leaves_the_old_model(string flag, string value, string cause)
    {
        var model = _folder.Write("model.json", "old");
        var call = await Cli.Run("identify", "lpv", Fitting, flag, flag == "--validate" ? Repository.Reference(value) : value, "--out", model);
        Assert.Equal(2, call.ExitCode);
        Assert.Contains(cause, call.Error, StringComparison.Ordinal);
        Assert.Equal("old", File.ReadAllText(model));
    }

    private static Task<JsonElement> Identify(params string[] args) => Cli.Result(["identify", "lpv", .. args]);

    private string Rewrite(Func<int, string[], string[]> change)
    {
        var lines = File.ReadAllLines(Fitting);
        var rows = lines[1..].Select((line, row) => change(row, line.Split(','))).OfType<string[]>().Select(cells => string.Join(',', cells));
        return _folder.Write("record.csv", string.Join('\n', [lines[0], .. rows]));
    }
}
