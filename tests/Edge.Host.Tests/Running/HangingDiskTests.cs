using Edge.Control.Trials;
using Edge.Historian.Journal;
using Edge.Host.Running;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Microsoft.Extensions.DependencyInjection;

namespace Edge.Host.Tests.Running;

/// <summary>A disk that neither answers nor fails keeps no loop from control, and raises an alarm.</summary>
public sealed class HangingDiskTests : IAsyncDisposable
{
    private const string Off = "\"Dashboard\": { \"Enabled\": false }";

    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new();
    private readonly List<HangingFile> _hanging = [];
    private ServiceHost _host;

    private static string Loop => MockPlc.Loop().Replace("00:00:00.1", "00:00:01");

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("data/edge.lock", "data-directory")]
    [InlineData("data/state/loop-postdn.json", "state-not-saved")]
    [InlineData("data/samples/1.json", "disk-hangs")]
    [InlineData("password", "no-dashboard")]
    public async Task Control_starts_without_a_file_that_hangs(string file, string alarm)
    {
        Hang(file);

        await StartAsync($"\"postdn\": {Loop}", file == "password" ? "\"Dashboard\": { \"Url\": \"http://127.0.0.1:0\", \"PasswordFile\": \"password\" }" : Off);

        await Wait.Until(() => Stands(alarm) && Stands("disk-hangs"));
    }

    [Fact]
    public async Task A_certificate_that_hangs_holds_up_only_the_links_that_need_it()
    {
        Hang("own.pfx");

        await StartAsync(
            $"\"postdn\": {Loop}, \"other\": {MockPlc.Loop("secured", "Shadow")}", $"{Off}, \"Certificates\": {{ \"CertificateFile\": \"own.pfx\" }}",
            $"\"secured\": {{ \"Endpoint\": \"{_plc.Server.Endpoint}\" }}");

        await Wait.Until(() => Stands("disk-hangs"));
    }

    [Fact]
    public async Task Names_that_hang_bar_only_the_numeric_ids_and_only_until_the_disk_answers()
    {
        const string ServiceLevel = "i=2267";
        var names = Hang("data/names/plc-main.json");

        await StartAsync($"\"postdn\": {Loop}, \"other\": {Loop.Replace("Active", "Shadow").Replace($"nsu={MockPlc.Namespace};s=Flow", ServiceLevel)}");

        var plc = _host.Service.Plcs.Single();
        await Wait.Until(() => Stands("disk-hangs") && plc.Alarms.Any(alarm => alarm.Code == "tag-renamed:main"));
        Assert.False(await IsReadAsync());
        names.Dispose();
        await Wait.Until(IsReadAsync);

        async Task<bool> IsReadAsync() => (await plc.Link.ReadAsync([OpcAddress.Parse(ServiceLevel)]))[0].IsNumber;
    }

    [Fact]
    public async Task A_trial_whose_schedule_hangs_in_the_journal_is_suspended_and_goes_on_after_a_restart()
    {
        var loops = $"\"postdn\": {MockPlc.InTrial(Loop)}";
        await StartAsync(loops, speed: 1, beats: 1);
        var drawn = Schedule();
        await StopAsync();
        Directory.Delete(_folder.File("data/state"), recursive: true);

        // SQLite opens a rollback journal before it reads the database.
        Hang("data/journal.db-journal");
        await StartAsync(loops);
        await Wait.Until(() => Stands("trial-suspended") && Stands("disk-hangs"));
        Assert.Null(Schedule());
        await StopAsync();

        await StartAsync(loops, speed: 1, beats: 1);
        Assert.NotNull(drawn);
        Assert.Equal(drawn, Schedule());
        await StopAsync();
        Assert.Equal(4, new JournalReader(_folder.File("data")).Replay("postdn").OfType<Checkpoint>().Count());
        await Cli.Result("replay", "--config", _folder.File("plant.json"), "--loop", "postdn", "--journal");
    }

    private HangingFile Hang(string file)
    {
        _hanging.Add(new(_folder.File(file)));
        return _hanging[^1];
    }

    private bool Stands(string code) => _host.Service.Alarms.Any(alarm => alarm.Code == code);

    private TrialSchedule Schedule() => _host.Service.Loops.Single().Inspect((loop, _) => loop.Trial.Schedule);

    private async Task StartAsync(string loops, string more = Off, string plcs = "", int speed = 5, int beats = 3)
    {
        var configuration = EdgeConfiguration.Load(_folder.Write("plant.json", _plc.Configuration(loops, plcs, more)), connects: true);
        var starting = Task.Run(() => ServiceHost.StartAsync(configuration, builder => builder.Services.AddSingleton<TimeProvider>(new FastTime(speed))));
        await Wait.Until(() => starting.IsCompleted);
        _host = await starting;
        await _plc.Gets("Heartbeat", beats);
    }

    private async Task StopAsync()
    {
        _hanging.ForEach(file => file.Dispose());
        await (_host?.DisposeAsync() ?? default);
        _host = null;
    }

    /// <summary>Timers and stopwatches run so many times too fast, and the calendar does not.</summary>
    private sealed class FastTime(int speed) : TimeProvider
    {
        public override long GetTimestamp() => base.GetTimestamp() * speed;

        public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) => base.CreateTimer(callback, state, Shorter(dueTime), Shorter(period));

        private TimeSpan Shorter(TimeSpan span) => span > TimeSpan.Zero ? span / speed : span;
    }
}
