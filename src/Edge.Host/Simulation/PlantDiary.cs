using Edge.Simulator.Faults;
using Edge.Simulator.Plant;
using Edge.Simulator.Plc;

namespace Edge.Host.Simulation;

/// <summary>Prints a line when a fault begins or ends, and when a loop changes hands.</summary>
internal sealed class PlantDiary(TextWriter text)
{
    private const string InRemote = ".InRemote";

    private readonly HashSet<Tag> _withEdge = [];
    private Tag[]? _loops;
    private IReadOnlyList<ScheduledFault> _faults = [];

    public void Note(SimulatedPlant plant)
    {
        var faults = plant.Faults.Active;
        foreach (var ended in _faults.Except(faults))
        {
            text.WriteLine($"{plant.Time:u}  Fault ends: {ended.Fault}");
        }

        foreach (var begun in faults.Except(_faults))
        {
            text.WriteLine($"{begun.Start:u}  Fault begins: {begun.Fault}");
        }

        _faults = faults;
        foreach (var loop in _loops ??= [.. plant.Tags.Where(tag => tag.Name.EndsWith(InRemote, StringComparison.Ordinal))])
        {
            if (loop.Value == 1 ? _withEdge.Add(loop) : _withEdge.Remove(loop))
            {
                text.WriteLine($"{plant.Time:u}  {loop.Name[..^InRemote.Length]}: {(loop.Value == 1 ? "Edge" : "the PLC")} has control.");
            }
        }
    }
}
