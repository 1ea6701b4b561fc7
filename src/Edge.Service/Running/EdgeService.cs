using System.Diagnostics.Metrics;
using Edge.Control.Alarms;
using Edge.Historian.Influx;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Dashboard;
using Edge.Service.Links;
using Edge.Service.Notifying;
using Edge.Service.Probes;
using Edge.Service.Recording;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace Edge.Service.Running;

/// <summary>The running service: a worker for each PLC, and around them the journal, InfluxDB and notifications, none of which can stop one.</summary>
internal sealed class EdgeService : BackgroundService, IAsyncDisposable
{
    public const string MeterName = "Edge";

    /// <summary>How often a part that could not start is tried again.</summary>
    public static readonly TimeSpan RetryEvery = TimeSpan.FromSeconds(5);

    /// <summary>By then, an alarm whose cause has outlasted a restart has mostly been raised again.</summary>
    private static readonly TimeSpan BygoneAfter = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan WatchEvery = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DrainLimit = TimeSpan.FromSeconds(3);

    private readonly DataLock _lock;
    private readonly ILoggerFactory _logs;
    private readonly Archives _archives;
    private readonly ServiceAlarms _alarms = new();
    private readonly DateTimeOffset? _certificateExpires;
    private readonly string? _suspendedTrials;
    private volatile string? _influxProblem, _defect;
    private int _disposed;

    /// <summary>Takes the data directory and restores the loops. Nothing connects until the service is started.</summary>
    public EdgeService(EdgeConfiguration configuration, ILoggerFactory logs, TimeProvider time)
    {
        var options = configuration.Options;
        var loopsByPlc = configuration.Loops.GroupBy(loop => loop.Options.Plc!).ToList();
        (Configuration, _logs, Disk) = (configuration, logs, new DiskWait(time));
        _lock = DataLock.Take(options.DataDirectory, Disk);
        try
        {
            var links = new PlcLinks(configuration, Disk, time);
            _certificateExpires = links.OpenOwnCertificate(loopsByPlc.Select(loops => loops.Key));

            var states = new StateStore(options.DataDirectory, options.State, time, Disk);
            var started = loopsByPlc.ToDictionary(loops => loops.Key, loops => loops.Select(states.Start).ToList());
            Journal = new JournalWriter(options.DataDirectory, options.Journal, logs.CreateLogger("Edge.Journal"), time, prepare: null, neverRefuses: true);
            Disk.WaitFor(Journal.Path, Journal.FirstTry);
            _archives = new Archives(Journal, states, new EventLog(Journal, logs.CreateLogger("Edge.Loops")), time) { Disk = Disk };
            OpenInflux();
            Notifier = new Notifier(configuration, time);
            Events.Happened += Notifier.Hear;

            var cycleTime = Meter.CreateHistogram<double>(
                "edge.cycle.duration", "s", "From a cycle's due time to its heartbeat.", tags: null,
                new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1, 2.5, 5] });
            Plcs =
            [
                .. started.Select(plc => new PlcWorker(
                    plc.Key, options.Plcs[plc.Key], links.Open(plc.Key, logs.CreateLogger($"Edge.Plc.{plc.Key}")),
                    plc.Value, _archives, cycleTime)),
            ];
            var suspended = Loops.Where(loop => loop.Inspect((control, _) => control.Trial is { Suspended: true })).Select(loop => loop.Name).ToList();
            _suspendedTrials = suspended.Count > 0 ? $"{ServiceAlarms.TrialSuspended.Cause} It concerns {string.Join(", ", suspended)}." : null;
        }
        catch
        {
            _lock.Dispose();
            throw;
        }
    }

    public EdgeConfiguration Configuration { get; }

    public IReadOnlyList<PlcWorker> Plcs { get; }

    public IEnumerable<LiveLoop> Loops => Plcs.SelectMany(plc => plc.Loops);

    public JournalWriter Journal { get; }

    public DiskWait Disk { get; }

    /// <summary>Null without an Influx section, and while its secrets cannot be read.</summary>
    public InfluxForwarder? Influx { get; private set; }

    public Notifier Notifier { get; }

    /// <summary>Why the dashboard is not being served. Its server sets it.</summary>
    public string? DashboardProblem { get; set; }

    public EventLog Events => _archives.Events;

    public Meter Meter { get; } = new(MeterName);

    /// <summary>The service's own. Each PLC and each loop has more.</summary>
    public IReadOnlyList<AlarmKind> Alarms { get; private set; } = [];

    /// <summary>The plant's time: the computer's, unless the loops follow the simulator's clock.</summary>
    public DateTimeOffset Now => Plcs.FirstOrDefault(plc => Configuration.Options.Plcs[plc.Name].SimulatorClock)?.Time ?? _archives.Time.GetUtcNow();

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
        {
            return;
        }

        foreach (var plc in Plcs)
        {
            await plc.Link.DisposeAsync();
        }

        await Notifier.DisposeAsync();
        await _archives.States.DisposeAsync();
        Influx?.Dispose();
        await Journal.DisposeAsync();
        Meter.Dispose();
        _lock.Dispose();
        Dispose();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Whatever ends a worker or the alarms ends them all: a half-dead service would hide from its supervisor.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(stoppingToken);
        var firstLook = DiskWait.OnOwnThread(() => new SampleInbox(this, _archives).RunAsync(stop.Token));
        Disk.WaitFor(SampleFile.FolderIn(Configuration.Options.DataDirectory), firstLook);
        List<Task> parts = [.. Plcs.Select(plc => Task.Run(() => plc.RunAsync(stop.Token), CancellationToken.None)), WatchAsync(stop.Token)];
        var extras = Task.WhenAll(new[] { firstLook.Unwrap(), ForwardAsync(stop.Token), KeepLockAsync(stop.Token), Notifier.RunAsync(stop.Token) }.Select(OutliveAsync));
        await Task.WhenAny(parts);
        await stop.CancelAsync();
        await extras.WaitAsync(DrainLimit, _archives.Time, CancellationToken.None).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        await Task.WhenAll(parts);
        if (Influx is { Health.Problem: null })
        {
            // What is not sent now goes at the next start.
            using var limit = new CancellationTokenSource(DrainLimit, _archives.Time);
            await ((Task)Influx.DrainAsync(limit.Token)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    /// <summary>A defect in a part that control can do without ends that part alone, and is an alarm until the restart.</summary>
    private async Task OutliveAsync(Task part)
    {
        try
        {
            await part;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            _logs.CreateLogger("Edge").LogError(error, "A part of the service has failed.");
            _defect = $"{ServiceAlarms.PartFailed.Cause} {error.Message}";
        }
    }

    private void OpenInflux()
    {
        try
        {
            _influxProblem = Configuration.Extras.Influx?.Prepare(Disk);
            if (_influxProblem is null && Configuration.Options.Influx is { } options)
            {
                Influx = new InfluxForwarder(Journal, options, _logs.CreateLogger("Edge.Influx"), _archives.Time);
            }
        }
        catch (Exception error)
        {
            _influxProblem = $"The journal cannot be forwarded to InfluxDB: {error.Message}";
        }
    }

    private async Task ForwardAsync(CancellationToken stop)
    {
        while (_influxProblem is not null)
        {
            await Task.Delay(RetryEvery, _archives.Time, stop);
            OpenInflux();
        }

        await (Influx?.RunAsync(stop) ?? Task.CompletedTask);
    }

    private async Task KeepLockAsync(CancellationToken stop)
    {
        while (_lock.Problem is not null)
        {
            await Task.Delay(RetryEvery, _archives.Time, stop);
            _lock.Try();
        }
    }

    private async Task WatchAsync(CancellationToken stop)
    {
        using var timer = new PeriodicTimer(WatchEvery, _archives.Time);
        using var ending = stop.Register(timer.Dispose);
        for (var ticks = 1L; await timer.WaitForNextTickAsync(CancellationToken.None); ticks++)
        {
            Observe(_archives.Time.GetUtcNow());
            _alarms.Board.Advance(WatchEvery);
            Events.Alarms(Now, null, _alarms.Board);
            Alarms = [.. _alarms.Board.Active];
            if (ticks == (long)(BygoneAfter / WatchEvery))
            {
                Notifier.ClearBygones(Now, [.. Overview.Of(this, demo: false).Alarms.Select(alarm => (alarm.Loop, alarm.Code))]);
            }
        }
    }

    private void Observe(DateTimeOffset now)
    {
        _alarms.Observe(Journal.Health);
        _alarms.Observe(ServiceAlarms.StateNotSaved, _archives.States.Problem);
        _alarms.Observe(ServiceAlarms.DataDirectory, _lock.Problem);
        _alarms.Observe(ServiceAlarms.DiskHangs, Disk.Problem);
        _alarms.Observe(ServiceAlarms.TrialSuspended, _suspendedTrials);
        _alarms.Observe(ServiceAlarms.NoDashboard, DashboardProblem);
        _alarms.Observe(ServiceAlarms.PartFailed, _defect);
        _alarms.Observe(ServiceAlarms.NoInflux, _influxProblem);
        _alarms.ObserveCertificate(null, _certificateExpires, now);
        foreach (var plc in Plcs)
        {
            _alarms.ObserveCertificate(plc.Name, plc.Link.Status.CertificateExpires, now);
        }

        foreach (var settings in Configuration.Extras.Settings)
        {
            _alarms.ObserveKeys(settings);
        }

        foreach (var receiver in Notifier.Dispatchers)
        {
            _alarms.Observe(receiver);
        }

        if (Influx is not null)
        {
            _alarms.Observe(Influx.Health);
        }
    }
}
