using System.Diagnostics.Metrics;
using Edge.Historian.Journal;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Opc.Client.Naming;
using Edge.Opc.Services;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Recording;
using Edge.Service.Running;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Host.Tests.Running;

/// <summary>The link may ask for a tag's name before it writes. A stall there comes after the worker's last look at the clock.</summary>
public sealed class WriteDeadlineTests
{
    [Theory]
    [InlineData("Remote")]
    [InlineData("Heartbeat")]
    public async Task A_write_that_stalls_inside_the_link_is_not_sent_and_the_next_is_a_takeover(string tag)
    {
        using var folder = new ScratchFolder();
        using var meter = new Meter(nameof(WriteDeadlineTests));
        using var stop = new CancellationTokenSource();
        await using var plc = new MockPlc();
        var (time, configuration, nameLasts) = (new SkippingTime(), EdgeConfiguration.Parse(plc.Configuration(), connects: true), TimeSpan.FromMinutes(3));
        var options = configuration.Options.Plcs["main"];
        await using var link = new OpcLink(options.ForLink(new(folder.Path)) with { Names = new Unchanging(plc[tag].Address), RetryInterval = nameLasts }, time, NullLogger.Instance);
        await using var journal = new JournalWriter(folder.Path, new(), NullLogger.Instance, TimeProvider.System);
        await using var states = new StateStore(folder.Path, new(), TimeProvider.System);
        var archives = new Archives(journal, states, new EventLog(journal, NullLogger.Instance), time);
        var running = new PlcWorker("main", options, new OpcAdapter(link), [states.Start(configuration.Loops[0])], archives, meter.CreateHistogram<double>("cycle")).RunAsync(stop.Token);
        await plc.Gets("Heartbeat", 2);

        var stalled = new TaskCompletionSource<int>(TaskCreationOptions.RunContinuationsAsynchronously);
        plc.Server.Intercept = exchange =>
        {
            if (exchange.Request is ReadRequest { Nodes: [{ Attribute: AttributeId.BrowseName }] } && stalled.TrySetResult(plc.Writes.Count))
            {
                time.Step(TimeSpan.FromSeconds(1));
                plc["Applied"].Set(100);
            }

            return false;
        };
        time.Step(nameLasts);
        await Wait.Until(() => stalled.Task.IsCompleted);
        await plc.Gets("Heartbeat", 2);
        await stop.CancelAsync();
        await running;

        var next = plc.Writes.Skip(await stalled.Task).First(write => write.Tag != "Status");
        Assert.Equal("Remote", next.Tag);
        Assert.InRange(next.Value, 99, 101);
    }

    private sealed class Unchanging(NodeAddress node) : INameBook
    {
        public IReadOnlyCollection<NodeAddress> Nodes => [node];

        public IReadOnlyList<RenamedTag> Compare(string server, IReadOnlyDictionary<NodeAddress, string[]> names) => [];
    }
}
