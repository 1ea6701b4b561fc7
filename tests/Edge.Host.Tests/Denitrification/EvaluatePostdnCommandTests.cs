using System.Net;
using System.Text.RegularExpressions;

namespace Edge.Host.Tests.Denitrification;

public class EvaluatePostdnCommandTests
{
    private static readonly string Example = Repository.File("examples/postdn.json");

    [Fact]
    public async Task The_edge_strategy_saves_eight_per_cent_and_is_the_example_configuration()
    {
        var builtIn = await Cli.Result("evaluate", "postdn", "--strategy", "edge", "--target", "0.8");
        var configured = await Cli.Result("evaluate", "postdn", "--config", Example);

        Assert.InRange(builtIn.GetProperty("savingPercent").GetDouble(), 8, 10);
        Assert.All(
            ["nitriteRmsError", "nitriteP95", "nitrateOut", "methanol", "savingPercent"],
            field => Assert.Equal(builtIn.GetProperty(field).GetDouble(), configured.GetProperty(field).GetDouble()));
    }

    [Fact]
    public async Task The_scorecard_prices_the_methanol_and_plots_the_run()
    {
        using var folder = new ScratchFolder();
        var card = await Cli.Result("evaluate", "postdn", "--strategy", "ip", "--price", "2", "--report", folder.File("run.html"));

        // 400 m³/h, but for a daily wash at a low flow.
        Assert.Equal(70.76, card.GetProperty("methanol").GetDouble(), 0.01);
        Assert.Equal(70.76 * 400 * 24 * 0.984 / 1000 * 365 * 2, card.GetProperty("costPerYear").GetDouble(), 500.0);
        Assert.Equal(7.5, card.GetProperty("savingPercent").GetDouble(), 0.1);
        var page = WebUtility.HtmlDecode(File.ReadAllText(folder.File("run.html")));
        Assert.Contains("Outlet nitrogen", page);

        // The headline names the plant and both rivals, whichever way each comparison goes.
        var overPi = 100 * (1 - (card.GetProperty("methanol").GetDouble() / card.GetProperty("plc").GetProperty("methanol").GetDouble()));
        Assert.Equal(overPi, card.GetProperty("savingOverPlcPercent").GetDouble(), 1e-6);
        Assert.Contains("<strong>On this simulated filter, the loop uses 7.5 % less methanol than feedforward alone", page);
        Assert.Contains($"{Math.Abs(overPi):0.0} % {(overPi < 0 ? "more" : "less")} than the PLC's PI.</strong>", page);
    }

    [Fact]
    public async Task A_loop_that_lets_the_nitrate_through_claims_no_saving()
    {
        using var folder = new ScratchFolder();
        var starved = File.ReadAllText(Example).Replace("\"BedArea\": 100, \"BedDepth\": 2.1,", "\"Alpha\": 25, \"Guard\": false, \"CarbonPerNitrate\": 0,");
        var call = await Cli.Run("evaluate", "postdn", "--config", folder.Write("starved.json", starved));

        Assert.Equal(0, call.ExitCode);
        Assert.Contains("No saving can be stated", call.Output);
    }

    [Fact]
    public async Task A_cold_biofilm_filter_with_NOx_alone_is_scored_beside_the_PI_of_the_PLC()
    {
        var card = await Cli.Result("evaluate", "postdn", "--strategy", "default", "--filter", "biofilm", "--nox", "--temperature", "10");

        Assert.Equal(("NOx", 2), (card.GetProperty("controlled").GetString(), card.GetProperty("target").GetDouble()));
        Assert.All([card, card.GetProperty("plc")], score => Assert.InRange(score.GetProperty("ceilingPercent").GetDouble(), 5, 100));
        Assert.InRange(card.GetProperty("carbonP95").GetDouble(), 15, 35);
        Assert.Contains(card.GetProperty("alarms").EnumerateArray(), alarm => alarm.GetString().Contains("ceiling", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("\"CarbonDemand\": 6.3", "\"CarbonSource\": \"Sugar\"", "CarbonSource is 'Sugar'.*Glycerol")]
    [InlineData("\"Nitr[ia]teOut\".*", "", "NitriteOut is missing.*NitrateOut or NOxOut")]
    public async Task An_unknown_source_and_a_loop_with_no_outlet_probe_are_refused(string pattern, string replacement, string cause)
    {
        using var folder = new ScratchFolder();
        var call = await Cli.Run("evaluate", "postdn", "--config", folder.Write("wrong.json", Regex.Replace(File.ReadAllText(Example), pattern, replacement)));

        Assert.Equal(2, call.ExitCode);
        Assert.Matches(cause, call.Error);
    }

    [Theory]
    [InlineData("--strategy ip --filter sand", "sand")]
    [InlineData("--strategy ip --temperature 12", "--filter biofilm")]
    [InlineData("", "--strategy")]
    [InlineData("--strategy best", "best")]
    [InlineData("--strategy 9", "--strategy")]
    [InlineData("--strategy ip --target 0", "--target")]
    [InlineData("--strategy ip --target NaN", "--target")]
    [InlineData("--strategy ip --mean-velocity 400", "--mean-velocity")]
    [InlineData("--strategy ip --price -1", "--price")]
    [InlineData("--strategy ip --config plant.json", "either")]
    [InlineData("--config absent.json", "absent.json")]
    public async Task A_wrong_call_is_refused_with_its_cause(string flags, string cause)
    {
        var call = await Cli.Run(["evaluate", "postdn", .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        Assert.Equal(2, call.ExitCode);
        Assert.Contains(cause, call.Error);
    }
}
