using System.Diagnostics.Metrics;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Recording;
using Edge.Service.Running;
using Edge.Simulator.Plant;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Host.Tests.Demo;

/// <summary>
/// The simulated plant in lockstep, with no socket before it. Most of a long demo's time goes on the protocol,
/// so a test of what the loops do over weeks runs the real worker and journal through this.
/// </summary>
internal sealed class DirectLink(SimulatedPlant plant, DateTimeOffset end, CancellationTokenSource done) : IPlcLink
{
    private Func<Reading>[] _watched;
    private PolledFeed _feed;

    public LinkHealth Status => new(Connected: true, Connections: 1);

    public ClockTags SimulatorClock { get; } = new(
        OpcAddress.Parse("s=Time"), OpcAddress.Parse("s=Speed"), OpcAddress.Parse("s=Acknowledge"));

    /// <summary>Runs the demo's loops, and leaves their journal in the folder.</summary>
    public static async Task RunDemoAsync(string folder, PlantOptions plant, TimeSpan span)
    {
        var configuration = EdgeConfiguration.Parse(EdgeConfiguration.BuiltIn, connects: true);
        using var done = new CancellationTokenSource();
        using var meter = new Meter(nameof(DirectLink));
        await using var journal = new JournalWriter(folder, configuration.Options.Journal, NullLogger.Instance, TimeProvider.System);
        await using var states = new StateStore(folder, configuration.Options.State, TimeProvider.System);
        var archives = new Archives(journal, states, new EventLog(journal, NullLogger.Instance), TimeProvider.System);
        var link = new DirectLink(new SimulatedPlant(plant), plant.Start + span, done);
        List<StartedLoop> loops = [.. configuration.Loops.Select(states.Start)];
        await new PlcWorker("main", configuration.Options.Plcs["main"], link, loops, archives, meter.CreateHistogram<double>("cycle"))
            .RunAsync(done.Token);
        await journal.FlushAsync();
    }

    public Task RunAsync(CancellationToken stop) => Task.CompletedTask;

    public ITagFeed Watch(IReadOnlyList<TagAddress> tags, TimeSpan interval)
    {
        (_watched, _feed) = ([.. tags.Select(Reader)], new PolledFeed(tags.Count));
        Publish();
        return _feed;
    }

    public Task<Reading[]> ReadAsync(IReadOnlyList<TagAddress> tags) => Task.FromResult<Reading[]>([.. tags.Select(tag => Reader(tag)())]);

    public Task<WriteResult[]> WriteAsync(IReadOnlyList<PlcWrite> writes, CancellationToken stop) =>
        Task.FromResult<WriteResult[]>([.. writes.Select(write => new WriteResult(Take(write) ? null : "refused"))]);

    public Task<double[]> LargestCountsAsync(IReadOnlyList<TagAddress> tags) =>
        Task.FromResult<double[]>([.. tags.Select(_ => short.MaxValue)]);

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;

    private static string NameOf(TagAddress tag) => $"{tag}".Split('=')[^1];

    private Func<Reading> Reader(TagAddress address)
    {
        var tag = address == SimulatorClock.Time || address == SimulatorClock.Speed ? null : plant[NameOf(address)];
        return tag is not null ? () => new(tag.Value, tag.Good)
            : address == SimulatorClock.Time ? () => new(plant.Time.ToUnixTimeSeconds())
            : () => new(0);
    }

    private void Publish() => _feed.Publish(Array.ConvertAll(_watched, read => read()), TimeSpan.Zero);

    private bool Take(PlcWrite write)
    {
        if (write.Address != SimulatorClock.Acknowledge)
        {
            return plant.Write(NameOf(write.Address), write.Value);
        }

        if (plant.Time >= end)
        {
            done.Cancel();
            return true;
        }

        plant.Advance(TimeSpan.FromMinutes(1));
        Publish();
        return true;
    }
}
