using Edge.Historian.Exports;
using Edge.Modbus.Client;
using Edge.Service.Configuration;
using Edge.Service.Running;

namespace Edge.Service.Commissioning;

/// <summary>How much of a sample period a Modbus device spends on Edge's requests, which it gets one at a time.</summary>
/// <param name="pollRequests">What one poll of all tags takes.</param>
/// <param name="each">The time of a request, with its pause.</param>
internal sealed class LineLoad(IReadOnlyList<ConfiguredLoop> loops, ModbusClientOptions options, int pollRequests, TimeSpan each)
{
    /// <summary>The share of a period beyond which an ordinary delay costs a cycle.</summary>
    private const double Ceiling = 0.8;

    public string Fact => $"Requests: {each.TotalMilliseconds:0.0} ms each. A poll takes {pollRequests}"
        + (CycleRequests == 0 ? "." : $", and a cycle with every loop Active {CycleRequests} more.");

    public string? Warning => Busy / Period <= Ceiling ? null
        : $"with every loop Active, its requests take {Busy / Period:P0} of a sample period of {Spell.Duration(Period)}, "
        + $"so cycles may be missed. There is room for about {Spell.Count((int)(loops.Count * Ceiling * (Period / Busy)), "such loop")}. "
        + "Lengthen the period, or lay tags of one kind side by side, so that they share requests.";

    public TimeSpan Period { get; } = loops.Select(loop => loop.Options.SamplePeriod).DefaultIfEmpty(TimeSpan.FromMinutes(1)).Min();

    public TimeSpan Interval => PlcWorker.PublishingFor(Period);

    /// <summary>A look for a second writer, the setpoints with what goes beside them, and the heartbeats.</summary>
    private int CycleRequests =>
        Requests(node => node.Use is NodeUse.Heartbeat or NodeUse.Setpoint, writes: false)
        + Requests(node => node.IsWritten && node.Use != NodeUse.Heartbeat, writes: true)
        + Requests(node => node.Use == NodeUse.Heartbeat, writes: true);

    /// <summary>A poll can come before each of a cycle's batches.</summary>
    private TimeSpan Busy => each * (CycleRequests + (2 * pollRequests));

    private int Requests(Func<LoopNode, bool> chosen, bool writes)
    {
        var nodes = loops.SelectMany(loop => LoopNodes.Of(loop.Options)).Where(node => node.Node is not null && chosen(node));
        return new Blocks(writes, options.MostValues, options.Known).Join(nodes.Select(node => node.ModbusAddress!.Register)).Count;
    }
}
