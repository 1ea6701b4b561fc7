using System.Net.Sockets;
using Edge.Control.Alarms;
using Edge.Historian.Exports;
using Edge.Historian.Influx;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Notifying;
using Edge.Service.Recording;

namespace Edge.Service.Running;

/// <summary>Finds what the service would run without, or raise an alarm for. It changes no file, and the service may be running.</summary>
internal sealed class ExtrasCheck(EdgeConfiguration configuration, TimeProvider time)
{
    private readonly EdgeOptions _options = configuration.Options;

    /// <summary>A line for each part.</summary>
    public List<string> Facts { get; } = [];

    public List<string> Problems { get; } = [];

    public List<string> Warnings { get; } = [];

    public bool HasWrongKeys => configuration.Extras.All.Any(extra => extra.WrongKeys.Count > 0);

    /// <param name="sendsTest">Whether each receiver of alarms gets a test message.</param>
    /// <param name="stop">Ends it.</param>
    public async Task RunAsync(bool sendsTest, CancellationToken stop)
    {
        var extras = configuration.Extras;
        Problems.AddRange(extras.Settings.SelectMany(extra => extra.WrongKeys));
        Report("Data directory", $"{_options.DataDirectory} can be used", [.. await DataProblemsAsync()]);
        Report("Dashboard", _options.Dashboard.Enabled ? $"can be served at {_options.Dashboard.Url}" : "switched off", SetUp(extras.Dashboard) ?? [PortProblem()]);
        Report(
            "InfluxDB", extras.Influx is null ? "not configured, so the journal alone keeps the history" : $"{_options.Influx!.Url} accepts writes",
            extras.Influx is null ? [] : SetUp(extras.Influx) ?? [await InfluxForwarder.CheckAsync(_options.Influx!, stop)]);

        var receivers = Notifier.Receivers(configuration, time).ToList();
        var test = Notice.Of("test", Notice.Raised, AlarmPriority.Low, null, time.GetUtcNow(), "This is a test message from edge check. Nothing is wrong.");
        foreach (var (name, setUp, receiver) in receivers)
        {
            var problems = SetUp(setUp) ?? [sendsTest ? (await Dispatcher.TrySendAsync(setUp, receiver, [test], stop)).Problem : null];
            Report($"Alarms by {name}", sendsTest ? "the test message was accepted. See that it has arrived" : "not tried. Add --notify to send a test message", [.. problems, QueueProblem(name)]);
        }

        if (receivers.Count == 0)
        {
            Report("Notifications", "not configured, so alarms show only on the dashboard and in the log", [sendsTest ? "--notify has nobody to send to. Set Edge:Notify:Webhook or Mail." : null]);
        }
    }

    private static IReadOnlyList<string?>? SetUp(Extra extra) => extra.WrongKeys.Count > 0 ? extra.WrongKeys : extra.Prepare() is { } problem ? new[] { problem } : null;

    /// <summary>Tries a folder, or the nearest one above it that exists, with a file that is gone at once.</summary>
    private static string? WriteProblem(string folder)
    {
        var existing = folder;
        while (!Path.Exists(existing) && Path.GetDirectoryName(existing) is { } parent)
        {
            existing = parent;
        }

        try
        {
            using var trial = new FileStream(Path.Combine(existing, $"edge-check-{Environment.ProcessId}.tmp"), FileMode.Create, FileAccess.Write, FileShare.ReadWrite, 0, FileOptions.DeleteOnClose);
            trial.WriteByte(0);
            return null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return File.Exists(existing) ? $"{existing} is a file, not a folder." : error.Message;
        }
    }

    private void Report(string part, string whenSound, IReadOnlyList<string?> findings)
    {
        var problems = findings.OfType<string>().ToList();
        Facts.Add($"{part}: {(problems.Count == 0 ? whenSound : "FAILED")}.");
        Problems.AddRange(problems);
    }

    private async Task<List<string?>> DataProblemsAsync()
    {
        var data = _options.DataDirectory;
        var unwritable = WriteProblem(data) ?? WriteProblem(Path.Combine(data, "state")) ?? WriteProblem(Path.Combine(data, "notify"));
        List<string?> problems = [unwritable is null ? DataLock.Probe(data).Problem : $"Edge:DataDirectory is {data}, which cannot be written. {unwritable}", new JournalReader(data).Check()];
        await using var states = new StateStore(data, _options.State, time);
        foreach (var loop in configuration.Loops)
        {
            var (problem, warning) = states.Check(loop);
            problems.Add(problem is null ? null : $"{loop.Name}: {problem}");
            Warnings.AddRange(warning is null ? [] : [$"{loop.Name}: {warning}"]);
        }

        return problems;
    }

    private string? PortProblem()
    {
        try
        {
            using var listener = _options.Dashboard.Enabled ? new TcpListener(_options.Dashboard.EndPoint!) : null;
            listener?.Start();
            return null;
        }
        catch (SocketException error)
        {
            return error.SocketErrorCode == SocketError.AddressAlreadyInUse && DataLock.Probe(_options.DataDirectory).IsHeld ? null
                : $"The dashboard cannot be served at {_options.Dashboard.Url}: {error.Message}. Choose another Edge:Dashboard:Url.";
        }
    }

    private string? QueueProblem(string receiver)
    {
        var path = QueueFile.In(_options.DataDirectory, receiver);
        try
        {
            Warnings.AddRange(QueueFile.Read(path) is { Waiting.Count: > 0 and var count } ? [$"The queue for the {receiver} holds {Spell.Count(count, "unsent notice")}."] : []);
            return null;
        }
        catch (Exception error) when (error is InvalidDataException or IOException or UnauthorizedAccessException)
        {
            return error is InvalidDataException ? error.Message : $"The queue of notifications {path} cannot be read: {error.Message}";
        }
    }
}
