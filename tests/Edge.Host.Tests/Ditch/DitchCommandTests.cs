using System.Text.RegularExpressions;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Ditch;

public sealed partial class DitchCommandTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Evaluate_scores_the_law_beside_timers_and_thresholds_and_writes_a_report()
    {
        var card = await Cli.Result("evaluate", "ditch", "--target", "1.5", "--report", _folder.File("ditch.html"));

        Assert.InRange(card.GetProperty("edge").GetProperty("ammonium").GetDouble(), 1.45, 1.55);
        Assert.InRange(card.GetProperty("savingPercent").GetDouble(), 10, 25);
        Assert.Equal((0, 4), (card.GetProperty("brokenPhases").GetInt32(), card.GetProperty("rivals").GetArrayLength()));
        Assert.Contains("than a timer set for winter at DO 2", File.ReadAllText(_folder.File("ditch.html")));
        Assert.Equal(2, (await Cli.Run("evaluate", "ditch", "--min", "0")).ExitCode);
    }

    [Fact]
    public async Task Init_writes_a_loop_whose_every_key_can_be_switched_on_and_check_refuses_its_wrong_times()
    {
        var file = _folder.File("plant.json");
        await Cli.Result("init", "--config", file, "--type", "Intermittent");
        var text = CommentedKey().Replace(File.ReadAllText(file), "$1");
        var loop = EdgeConfiguration.Parse(text, file, connects: true).Loops.Single().Options;
        Assert.Equal((0.8, TimeSpan.FromDays(7)), (loop.Output.Min, loop.Inputs[Control.Signals.Role.AmmoniumOut].FallbackFor));

        var check = await Cli.Run("check", "--config", _folder.Write("plant.json", text.Replace("\"02:00:00\"", "\"00:10:00\"")));
        Assert.Equal(2, check.ExitCode);
        Assert.Contains("Tuning:MaxOff is 00:10:00, which is not above MinOff", check.Error);
    }

    [Theory]
    [InlineData("Aeration", true)]
    [InlineData("Intermittent", false)]
    public async Task A_replay_of_an_on_off_record_names_the_type_that_suits_it(string type, bool named)
    {
        var rows = Enumerable.Range(0, 288).Select(i =>
            $"{new DateTime(2026, 3, 1).AddMinutes(5 * i):s}Z,{1 + (Math.Abs((i % 24) - 12) / 6.0)},{(i % 24 < 12 ? 2 + (0.01 * (i % 2)) : 0)}");
        var record = _folder.Write("record.csv", string.Join('\n', rows.Prepend("time,AmmoniumOut,Oxygen")));
        var file = _folder.Write("plant.json", $$"""
            { "Edge": { "Loops": { "tank": { "Type": "{{type}}", "Inputs": { "AmmoniumOut": { }, "Oxygen": { } } } } } }
            """);

        var call = await Cli.Run("replay", record, "--config", file, "--loop", "tank", "--report", _folder.File("replay.html"));

        Assert.Equal((0, named), (call.ExitCode, (call.Output + call.Error).Contains("Type Intermittent", StringComparison.Ordinal)));
        Assert.Equal(!named, File.ReadAllText(_folder.File("replay.html")).Contains("the plant had 50 % of the time with air", StringComparison.Ordinal));
    }

    [GeneratedRegex("""^ *// ("\w+":)""", RegexOptions.Multiline)]
    private static partial Regex CommentedKey();
}
