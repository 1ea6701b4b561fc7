using Edge.Simulator.Plant;

namespace Edge.Host.Demo;

/// <summary>What one unit has truly used and discharged.</summary>
internal sealed class UnitTally(DemoUnit unit)
{
    private readonly double[] _loads = new double[unit.Outlets.Length];
    private double _water;

    /// <summary>The sum of its meter over the ticks.</summary>
    public double Spent { get; private set; }

    /// <summary>Whether the PLC has ever used Edge's setpoint.</summary>
    public bool WasRemote { get; private set; }

    /// <summary>The flow-weighted mean, mg N/L.</summary>
    public double Outlet(int index) => _loads[index] / _water;

    public void Add(SimulatedPlant plant)
    {
        var flow = plant.TrueValue($"{unit.Name}.WaterFlow");
        _water += flow;
        Spent += plant.TrueValue($"{unit.Name}.{unit.Meter}");
        WasRemote |= plant[$"{unit.Name}.InRemote"].Value != 0;
        for (var i = 0; i < _loads.Length; i++)
        {
            _loads[i] += flow * plant.TrueValue($"{unit.Name}.{unit.Outlets[i]}");
        }
    }
}
