namespace Edge.Host.Tests.Assessing;

public sealed class DeskInitTests : IDisposable
{
    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task An_export_leads_to_an_answer_in_two_commands_once_the_volumes_are_filled_in()
    {
        // Two weeks of the sample, with two DO probes and the air of two grids, on a local clock.
        var rows = File.ReadLines(Repository.File("examples/lane.csv")).Skip(1).Take(14 * 96).Select(line => line.Split(','));
        var export = _folder.Write("export.csv", "Time,Inflow [m3/h],NH4,DO 1,DO 2,Air 1 [Nm3/h],Air 2 [Nm3/h]\n"
            + string.Concat(rows.Select(row => $"{row[0][..^1]},{row[1]},{row[3]},{row[4]},{row[4]},3000,1000\n")));
        var file = _folder.File("lane.json");

        var written = await Cli.Result("init", export, "--time-zone", "Europe/Paris", "--config", file);

        Assert.Equal(["Tuning:Tanks"], written.GetProperty("toFillIn").EnumerateArray().Select(key => key.GetString()));
        Assert.False(Directory.Exists(_folder.File("data")), "A desk needs no certificate.");
        string[] next = [.. written.GetProperty("next").GetString().Replace("saving.html", _folder.File("saving.html")).Split(' ').Skip(1)];
        Assert.Contains("Tuning:Tanks:0:Volume is missing", (await Cli.Run(next)).Error);

        File.WriteAllText(file, File.ReadAllText(file).Replace("\"Volume\": null", "\"Volume\": 2000"));
        var answer = await Cli.Result(next);

        // The target is proposed at today's mean, so little is promised until someone chooses a looser one.
        double Of(string field) => answer.GetProperty(field).GetDouble();
        Assert.Equal(Of("outletMeanBefore"), Of("target"), 0.06);
        Assert.InRange(Of("savingPercent"), -3, 7);
        Assert.Equal(365 * 24 * 4000 * Of("savingPercent") / 100, Of("yearlyAmount"), 1.0);
        Assert.DoesNotContain("is taken to have had", answer.GetProperty("warnings").ToString());
    }

    [Fact]
    public async Task What_cannot_be_told_is_left_to_fill_in()
    {
        var export = _folder.Write("export.csv", "time,AIT301,\"a \"\"b\"\"\"\n2025-01-01T00:00:00Z,1,2\n2025-01-01T00:05:00Z,1,2\n");

        var written = await Cli.Result("init", export, "--config", _folder.File("lane.json"));

        Assert.Equal(
            ["Inputs:AmmoniumOut:Column", "Inputs:WaterFlow:Column", "Inputs:Oxygen:Column", "Inputs:WaterFlow:Unit", "Tuning:Tanks"],
            written.GetProperty("toFillIn").EnumerateArray().Select(key => key.GetString()));
        Assert.Contains("WaterFlow:Unit is missing", (await Cli.Run("assess", export, "--config", _folder.File("lane.json"))).Error);
    }

    [Theory]
    [InlineData("FILE --user edge", "--user does not go with a FILE")]
    [InlineData("FILE --type Methanol", "only an Aeration loop")]
    [InlineData("--time-zone Europe/Paris", "Name the FILE")]
    [InlineData("--typo", "'--typo'")]
    [InlineData("missing.csv", "missing.csv")]
    public async Task A_wrong_call_names_its_cause_and_writes_nothing(string arguments, string message)
    {
        var words = arguments.Split(' ').Select(word => word == "FILE" ? Repository.File("examples/lane.csv") : word);

        var call = await Cli.Run(["init", .. words, "--config", _folder.File("lane.json")]);

        Assert.Equal(2, call.ExitCode);
        Assert.Contains(message, call.Error);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }
}
