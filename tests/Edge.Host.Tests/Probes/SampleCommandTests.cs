using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Host.Running;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;
using Edge.Service.Probes;
using Edge.Studies.Replay;

namespace Edge.Host.Tests.Probes;

/// <summary>A loop with no Lab section, on a PLC whose nitrite probe shows 0.8.</summary>
public sealed class SampleCommandTests : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new();
    private readonly string _config;

    public SampleCommandTests() => _config = _folder.Write("plant.json", _plc.Configuration(more: """ "Dashboard": { "Enabled": false }, "TimeZone": "Europe/Paris" """));

    private string Data => _folder.File("data");

    private IEnumerable<LabEntry> Left => SampleFile.Waiting(Data).SelectMany(path => SampleFile.Read(path).Entries);

    public async ValueTask DisposeAsync()
    {
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task Samples_reach_the_loop_whether_the_service_runs_or_not_and_one_can_be_withdrawn()
    {
        var journal = new JournalReader(Data);
        var (first, second) = ($"{DateTime.UtcNow.AddSeconds(-1):u}", $"{DateTime.UtcNow:u}");
        await using (var host = await Start())
        {
            await Wait.Until(() => journal.Records("postdn").Any(record => record.Texts.Contains("Good")));
            Assert.Contains("the probe read 0.8", (await Sample("--input", "nitriteout", "--time", first, "--value", "0.1")).Output);
            await Wait.Until(() => Look(host, watch => watch.Lines.Count == 1));
        }

        Assert.Equal(0, (await Sample("--input", "NitriteOut", "--time", second, "--value", "<0,05")).ExitCode);
        await using (var host = await Start())
        {
            await Wait.Until(() => journal.Events().Any(happening => happening is { Kind: "Alarm", Code: "drift-nitriteout" }));
            Assert.Equal(0, (await Sample("--input", "NitriteOut", "--time", first, "--withdraw")).ExitCode);
            await Wait.Until(() => Look(host, watch => !watch.HasDrifted));
        }

        var replay = new JournalReplay();
        replay.Run(journal.Replay("postdn"), null, (_, _) => { }, default);
        Assert.Equal((null, 0), (replay.FirstDifference, replay.Skipped));
        Assert.Equal([Verdict.Withdrawn, Verdict.Outlier], replay.Reached.Inputs.Single(input => input.Role == Role.NitriteOut).Watch.Fit.Verdicts);
        Assert.Equal(3, journal.Events().Count(happening => happening.Code == "sample"));
    }

    [Theory]
    [InlineData("--input NitriteOut --time 2999-01-01T08:00 --value 1", "in the future")]
    [InlineData("--input NitriteOut --time 2025-01-01T08:00 --value -1", "between 0 and")]
    [InlineData("--input NitriteOut --time 2025-01-01T08:00 --value NaN", "Give a number")]
    [InlineData("--input NitriteOut --time 2025-01-01 --value 1", "no time of day")]
    [InlineData("--input NitriteOut --time 2025-03-30T02:30 --value 1", "skipped or showed twice")]
    [InlineData("--input NitriteOut --value 1", "--time is missing")]
    [InlineData("--input NitriteOut --time 2025-01-01T08:00 --withdraw", "no such sample")]
    [InlineData("--input WaterFlow --time 2025-01-01T08:00 --value 1", "no concentration")]
    [InlineData("--input NitriteOut", "Give one of")]
    public async Task What_cannot_be_is_refused_with_its_reason(string flags, string reason)
    {
        var call = await Sample(flags.Split(' '));
        Assert.Equal((2, true), (call.ExitCode, call.Error.Contains(reason, StringComparison.Ordinal)));
        Assert.Empty(Left);
    }

    [Fact]
    public async Task A_sheet_gives_bounds_converts_units_and_loses_only_its_bad_rows()
    {
        var sheet = _folder.Write("lab.csv", "Datum;NO2-N [mg/L];NitrateIn [mg/L as NO3]\n13.01.2025 08:30;0,74;62,004\n15.01.2025 09:10;<0,05;\n17.01.2025 08:45;-3,0;\n");
        var call = await Sample(sheet, "--map", "NitriteOut=NO2-N");
        Assert.Equal(0, call.ExitCode);
        Assert.Contains("-3 mg/L at 2025-01-17 07:45:00Z is refused", call.Error);
        Assert.Equal(
            [(Role.NitrateIn, "13 07:30", "14.01"), (Role.NitriteOut, "13 07:30", "0.74"), (Role.NitriteOut, "15 08:10", "<0.05")],
            Left.Select(entry => (entry.Role, $"{entry.Time:dd HH:mm}", Control.Probes.Sample.Spell(entry.Value, entry.Qualifier))));
    }

    [Fact]
    public async Task A_result_that_was_corrected_by_hand_outlasts_its_sheet_and_a_restart()
    {
        string[] first = ["--input", "NitriteOut", "--time", "2025-01-13T08:30"];
        Task<Cli> Sheet(double result) => Sample(_folder.Write("lab.csv", $"time,NitriteOut\n2025-01-13 08:30,{result}\n2025-01-15 08:30,0.6\n"));
        await Sheet(3.1);
        Assert.Contains("It replaces the earlier 3.1 mg/L", (await Sample([.. first, "--value", "0.31"])).Output);
        await TakeIn(watch => watch.Lines is [{ Value: 0.31 }, _]);

        Assert.Contains("corrected by hand to 0.31 mg/L, and the correction stays", (await Sheet(3.1)).Output);
        await Sample("--input", "NitriteOut", "--time", "2025-01-15T08:30", "--withdraw");
        await TakeIn(watch => watch.Lines is [{ Value: 0.31 }, { IsWithdrawn: true }]);

        var amended = (await Sheet(0.33)).Output;
        Assert.Contains("It replaces the earlier 0.31 mg/L", amended);
        Assert.Contains("was withdrawn, and stays so", amended);
        await TakeIn(watch => watch.Lines is [{ Value: 0.33 }, { IsWithdrawn: true }]);
    }

    [Fact]
    public async Task A_recalibration_is_withdrawn_with_the_result_that_it_came_with()
    {
        string[] bottle = ["--input", "NitriteOut", "--time", "2025-01-13T08:30"];
        await Sample([.. bottle, "--value", "0.5", "--recalibrated"]);

        Assert.Contains("both the result and the recalibration", (await Sample([.. bottle, "--withdraw"])).Output);
        await TakeIn(watch => watch.Lines is [{ IsWithdrawn: true }, { IsWithdrawn: true, IsRecalibration: true }]);
    }

    [Fact]
    public async Task A_data_directory_that_no_service_has_used_draws_a_warning_and_keeps_the_sample()
    {
        string[] bottle = ["--input", "NitriteOut", "--time", "2025-01-13T08:30", "--value", "0.5"];
        var call = await Sample([.. bottle, "--data", _folder.File("other")]);
        Assert.Equal(0, call.ExitCode);
        Assert.Contains($"No service has used the data directory {_folder.File("other")}", call.Error);
        Assert.Single(SampleFile.Waiting(_folder.File("other")));
        Assert.Empty(Left);

        await TakeIn(_ => true);
        Assert.Equal("", (await Sample(bottle)).Error);
    }

    [Fact]
    public async Task One_bottle_goes_to_every_loop_that_reads_its_analyser_s_tag()
    {
        var shadow = MockPlc.Loop(mode: "Shadow");
        var ownOutlet = shadow.Replace("s=NitriteOut", "s=NitriteOut2");
        var loops = $"\"postdn\": {shadow}, \"second\": {ownOutlet}, \"far\": {MockPlc.Loop("other", "Shadow")}";
        File.WriteAllText(_config, _plc.Configuration(loops, plcs: $"\"other\": {_plc.Json}"));

        var call = await Sample(_folder.Write("lab.csv", "time,NitrateIn,NitriteOut\n2025-01-13 08:30,14,0.5\n"), "--json");
        await Sample("--input", "NitrateIn", "--time", "2025-01-13T08:30", "--withdraw");

        Assert.Equal("second", Assert.Single(call.Json.GetProperty("otherLoops").EnumerateArray()).GetProperty("loop").GetString());
        Assert.Equal(
            ["postdn NitrateIn Listed", "postdn NitriteOut Listed", "second NitrateIn Listed", "postdn NitrateIn Withdraw", "second NitrateIn Withdraw"],
            SampleFile.Waiting(Data).Select(SampleFile.Read).SelectMany(file => file.Entries.Select(entry => $"{file.Loop} {entry.Role} {entry.Action}")));
    }

    [Fact]
    public async Task A_sheet_of_days_without_times_is_refused() =>
        Assert.Contains("days without times", (await Sample(_folder.Write("lab.csv", "Date,NitriteOut\n2025-01-13,0.5\n2025-01-15,0.6\n"))).Error);

    [Fact]
    public async Task A_damaged_journal_costs_no_result()
    {
        Directory.CreateDirectory(Data);
        File.WriteAllText(new JournalReader(Data).Path, new string('x', 5000));
        Assert.StartsWith("Warning: ", (await Sample("--input", "NitriteOut", "--time", "2025-01-01T08:00", "--value", "1")).Error);
        Assert.Single(Left);
    }

    [Fact]
    public async Task A_file_that_the_service_cannot_use_is_kept_and_reported()
    {
        SampleFile.Leave(Data, "gone", [new LabEntry(Role.NitriteOut, LabAction.Recalibrated, DateTimeOffset.UnixEpoch)], DateTimeOffset.UnixEpoch);
        File.WriteAllText(Path.Combine(SampleFile.FolderIn(Data), "torn.json"), "{ \"version\": 1, ");
        await using var host = await Start();
        await Wait.Until(() => new JournalReader(Data).Events().Count(happening => happening.Code == "sample-file") == 2);
        Assert.Equal(2, Directory.GetFiles(SampleFile.FolderIn(Data), "*.refused").Length);
    }

    private static bool Look(ServiceHost host, Func<ProbeWatch, bool> test) =>
        host.Service.Loops.Single().Inspect((loop, _) => test(loop.Inputs.Single(input => input.Role == Role.NitriteOut).Watch));

    /// <summary>Runs the service until the nitrite probe's book is as expected. The files then go, as they would after half a minute.</summary>
    private async Task TakeIn(Func<ProbeWatch, bool> expected)
    {
        await using (var host = await Start())
        {
            await Wait.Until(() => host.Service.Loops.Single() is { Cycles: > 0 } loop && loop.Inspect((control, _) => control.Readings.Lab.IsEmpty) && Look(host, expected));
        }

        Array.ForEach(SampleFile.Waiting(Data), File.Delete);
    }

    private Task<Cli> Sample(params string[] flags) => Cli.Run(["sample", "--config", _config, "--loop", "postdn", .. flags]);

    private Task<ServiceHost> Start() => _plc.Clock.StartAsync(EdgeConfiguration.Load(_config, connects: true));
}
