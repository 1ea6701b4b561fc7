using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Service.Running;
using Edge.Simulator.Plant;
using Edge.Simulator.Plc;

namespace Edge.Benchmarks.Simulation;

/// <summary>The demo's loops on the simulated plant, with no protocol and no journal between them.</summary>
internal sealed class InProcessPlant
{
    private readonly TimeSpan _period;
    private readonly (ControlLoop Loop, Tag?[] Read, string[] Setpoints, string? Heartbeat)[] _wiring;
    private int _beats;

    public InProcessPlant(IEnumerable<ControlLoop> loops, TimeSpan period)
    {
        (_period, Plant) = (period, new SimulatedPlant(new PlantOptions { SamplePeriod = period }));
        _wiring =
        [
            .. loops.Select(loop => (
                loop, LiveLoop.NodesRead(loop).Select(node => node is null ? null : Plant[TagOf(node)]).ToArray(),
                loop.Outputs.Select(output => TagOf(output.Node!)).ToArray(), loop.Options.Handshake.Heartbeat is { } heartbeat ? TagOf(heartbeat) : null)),
        ];
    }

    public SimulatedPlant Plant { get; }

    public IEnumerable<ControlLoop> Loops => _wiring.Select(wires => wires.Loop);

    /// <summary>The simulator's name for a node, whatever unit stands before it.</summary>
    public static string TagOf(string node) => node[(node.LastIndexOfAny(['=', '/']) + 1)..];

    public void Run(TimeSpan span)
    {
        for (var end = Plant.Time + span; Plant.Time < end; Plant.Advance(_period))
        {
            _beats = (_beats + 1) % short.MaxValue;
            foreach (var (loop, read, setpoints, heartbeat) in _wiring)
            {
                for (var i = 0; i < read.Length; i++)
                {
                    loop.Readings.All[i] = read[i] is { } tag ? new Reading(tag.Value, tag.Good) : loop.Readings.All[i];
                }

                loop.Step(_period);
                for (var i = 0; i < setpoints.Length && loop.WritesSetpoint; i++)
                {
                    Plant.Write(setpoints[i], loop.Outputs[i].Setpoint);
                }

                loop.Finish(!loop.Confirm(setpointsAccepted: true) || heartbeat is null || Plant.Write(heartbeat, _beats));
            }
        }
    }
}
