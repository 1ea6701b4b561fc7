using System.Text.Json.Nodes;
using Edge.Control.Nitrifier;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;
using Edge.Historian.Journal;
using Edge.Opc.Security;
using Edge.Service.Configuration;
using Edge.Service.Notifying;
using Edge.Service.Probes;
using Edge.Service.Recording;
using Edge.Service.Tags;
using Edge.Service.Trials;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Host.Tests.Recording;

/// <summary>
/// Opens each kind of file that the second release, 3a820c4, stores. Its own program wrote them, in four days on the simulator,
/// and they are never made again. The private key among them guards nothing.
/// </summary>
public sealed class SecondReleaseTests : IDisposable
{
    private static readonly string Frozen = Repository.Reference("formats/service-2");

    private readonly ScratchFolder _folder = new();

    public SecondReleaseTests()
    {
        foreach (var file in Directory.GetFiles(Frozen, "*", SearchOption.AllDirectories))
        {
            var copy = _folder.File(Path.GetRelativePath(Frozen, file));
            Directory.CreateDirectory(Path.GetDirectoryName(copy));
            File.Copy(file, copy);
        }
    }

    private string Data => _folder.File("data");

    private EdgeConfiguration Configuration => EdgeConfiguration.Load(_folder.File("appsettings.json"), connects: true);

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("aeration")]
    [InlineData("biomass")]
    [InlineData("nitrifier")]
    [InlineData("postdn")]
    public async Task Saved_state_is_restored_whole_and_the_loop_steps_on(string loop)
    {
        var saved = SavedLoop.Read(File.ReadAllBytes(Path.Combine(Data, "state", $"loop-{loop}.json")));
        await using var store = new StateStore(Data, Configuration.Options.State, new FakeTimeProvider(saved.SavedAt));

        var started = store.Start(Configuration.Loop(loop));

        // After a restart nothing is known of who controls.
        Assert.Null(started.Warning);
        Assert.Empty(Fields(saved.State).Except(Fields(StateArchive.Save(started.Loop))).Except(["$.supervisor.inControl = true"]));

        var last = new JournalReader(Data).Records(loop).Last();
        Assert.NotNull(CycleInputs.Read(last.Readings, started.Loop.Readings));
        started.Loop.Time = last.Time + started.Loop.Options.SamplePeriod;
        started.Loop.Run(started.Loop.Options.SamplePeriod);
        Assert.Equal(last.Texts[last.Layout.IndexOfText(LoopRecord.State)] == "FallenBack", $"{started.Loop.State}" == "FallenBack");
    }

    [Theory]
    [InlineData("aeration")]
    [InlineData("biomass")]
    [InlineData("nitrifier")]
    [InlineData("postdn")]
    public void Every_checkpoint_and_every_cycle_s_readings_in_the_journal_are_understood(string loop)
    {
        var entries = new JournalReader(Data).Replay(loop).ToList();

        var loops = entries.OfType<Checkpoint>().Select(checkpoint => SavedLoop.Read(checkpoint.State)).Select(saved => saved.Restore(saved.Options)).ToList();
        var cycles = entries.OfType<CycleRecord>().Select(record => CycleInputs.Read(record.Readings, loops[0].Readings)?.Cycle);

        Assert.Equal(Enumerable.Range(0, 145).Select(cycle => (long?)cycle), cycles);
    }

    [Fact]
    public async Task The_journal_is_exported_as_that_release_did_and_keeps_its_events_and_its_trial()
    {
        await Cli.Result("export", "--data", Data, "--loop", "postdn", "--out", _folder.File("today.csv"));

        var journal = new JournalReader(Data);
        Assert.Equal(File.ReadAllLines(_folder.File("postdn.csv")), File.ReadAllLines(_folder.File("today.csv")));
        Assert.Contains(journal.Events(loop: "nitrifier"), happening => happening is { Code: "input-ammoniumout", Priority: "High" });

        var fresh = Configuration.Loop("postdn").Create();
        Assert.True(TrialLog.Recall(fresh, journal.Path, new(TimeProvider.System)));
        Assert.Equal((new DateTimeOffset(2026, 1, 5, 0, 0, 0, TimeSpan.Zero), 28), (fresh.Trial.Schedule.Start, fresh.Trial.Schedule.Blocks));
    }

    [Fact]
    public void Samples_that_were_waiting_are_read()
    {
        var files = SampleFile.Waiting(Data).Select(SampleFile.Read);

        Assert.Equal(
            [
                ("postdn", Role.NitriteOut, LabAction.Result, 22, 0.9, Qualifier.None),
                ("aeration", Role.AmmoniumOut, LabAction.Result, 1, 0.5, Qualifier.Below),
                ("postdn", Role.NitriteOut, LabAction.Recalibrated, 2, double.NaN, Qualifier.None),
            ],
            files.SelectMany(file => file.Entries, (file, entry) => (file.Loop, entry.Role, entry.Action, entry.Time.Hour, entry.Value, entry.Qualifier)));
    }

    [Fact]
    public void Alarms_that_were_waiting_are_read()
    {
        var path = QueueFile.In(Data, "webhook");

        var queue = QueueFile.Read(path);
        queue.Write(_folder.File("again.json"));

        Assert.Equal((2, 1), (queue.Waiting.Count, queue.Standing.Count));
        Assert.Empty(Lost(path, File.ReadAllText(_folder.File("again.json"))).Except(["$.version = 1"]));
    }

    [Fact]
    public void Remembered_names_are_read()
    {
        var name = Assert.Single(new NameFile(Data, "main").Read());

        Assert.Equal(("nitrifier:Inputs:AmmoniumIn:Healthy", "i=2267", "Server/ServiceLevel"), (name.Key, name.Node, string.Join('/', name.Name)));
    }

    [Fact]
    public void Its_certificate_and_whom_it_trusted_are_kept()
    {
        var before = File.ReadAllBytes(Path.Combine(Data, "pki", "own", "certs", "certificate.der"));

        var store = Configuration.OpenCertificates(TimeProvider.System);

        Assert.Equal(before, store.Identity.Leaf.RawData);
        Assert.Equal([CertificateKind.Own, CertificateKind.Trusted], store.List().Select(certificate => certificate.Kind));
    }

    [Fact]
    public void Model_files_are_read_with_every_field()
    {
        var (hammerstein, nitrifier) = (_folder.File("hammerstein-model.json"), _folder.File("nitrifier-model.json"));

        Assert.Empty(Lost(hammerstein, HammersteinFile.Parse(File.ReadAllText(hammerstein)).ToJson()));
        Assert.Empty(Lost(nitrifier, NitrifierModelFile.Parse(File.ReadAllText(nitrifier)).ToJson()));
    }

    private static IEnumerable<string> Lost(string file, string rewritten) => Fields(JsonNode.Parse(File.ReadAllText(file))).Except(Fields(JsonNode.Parse(rewritten)));

    private static IEnumerable<string> Fields(JsonNode node) => node switch
    {
        null => [],
        JsonObject parts => parts.SelectMany(part => Fields(part.Value)),
        JsonArray items => items.SelectMany(Fields),
        _ => [$"{node.GetPath()} = {node.ToJsonString()}"],
    };
}
