using Edge.Simulator.Faults;
using Edge.Simulator.Plant;

namespace Edge.Host.Demo;

/// <summary>The demo's plant once more, with the same load and faults and no Edge. It serves the summary alone: no loop sees it.</summary>
internal sealed class PlantTwin(PlantOptions options)
{
    private readonly SimulatedPlant _plant = new(options);

    public FaultBoard Faults => _plant.Faults;

    public IReadOnlyList<(DemoUnit Unit, UnitTally WithEdge, UnitTally Without)> Units { get; } =
        [.. DemoUnit.All.Select(unit => (unit, new UnitTally(unit), new UnitTally(unit)))];

    /// <summary>Call after each tick of the plant that Edge controls.</summary>
    public void Follow(SimulatedPlant controlled)
    {
        _plant.Advance(controlled.Time - _plant.Time);
        foreach (var (_, withEdge, without) in Units)
        {
            withEdge.Add(controlled);
            without.Add(_plant);
        }
    }
}
