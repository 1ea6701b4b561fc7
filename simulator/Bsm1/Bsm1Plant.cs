using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Influents;
using Edge.Simulator.Numerics;

namespace Edge.Simulator.Bsm1;

/// <summary>
/// The IWA's Benchmark Simulation Model no. 1: two anoxic and three aerated tanks in series, then a settler.
/// Tanks count from 1, and so do the settler's layers, from the top. <see cref="Bsm1Start"/> makes one.
/// </summary>
public sealed class Bsm1Plant
{
    public const int Tanks = 5;

    private const int TankStates = Tanks * Liquor.Components;

    private readonly double[] _state = new double[TankStates + Settler.States];
    private readonly RungeKutta _solver;
    private Asm1Kinetics _kinetics = new(new Asm1Parameters());
    private Wastewater _feed = ConstantInfluent.Bsm1.At(0);

    internal Bsm1Plant(ReadOnlySpan<Liquor> tanks, ReadOnlySpan<double> layerSolids)
        : this()
    {
        MemoryMarshal.Cast<Liquor, double>(tanks).CopyTo(_state);
        for (var layer = 0; layer < Settler.Layers; layer++)
        {
            Settler.Fill(SettlerState, layer, layerSolids[layer], tanks[^1]);
        }
    }

    private Bsm1Plant() => _solver = new RungeKutta(_state.Length, Slope);

    /// <summary>The solver's longest step, and a good period for sensors and PI loops. At 30 s the oxygen in tank 1 settles on a wrong value.</summary>
    public static TimeSpan Step { get; } = TimeSpan.FromSeconds(15);

    public Bsm1Handles Handles { get; } = new();

    public Asm1Parameters Parameters
    {
        get => _kinetics.Parameters;
        set => _kinetics = new Asm1Kinetics(value);
    }

    /// <summary>Where the plant stands in its influent. Set it to zero to begin another file.</summary>
    public TimeSpan Time { get; set; }

    /// <summary>The influent during the latest step.</summary>
    public Wastewater Feed => _feed;

    public Wastewater Effluent => new(_feed.Flow - Wasted, Settler.Draw(SettlerState, 0, Tank(Tanks)));

    /// <summary>Return and waste sludge together.</summary>
    public Wastewater Underflow => new(Handles.ReturnSludge + Wasted, Settler.Draw(SettlerState, Settler.Bottom, Tank(Tanks)));

    /// <summary>Suspended solids in the tanks and the settler, g.</summary>
    public double Solids =>
        Enumerable.Range(1, Tanks).Sum(tank => Volume(tank) * Tank(tank).Tss) + Settler.LayerVolume * Enumerable.Range(1, Settler.Layers).Sum(LayerSolids);

    private Span<double> SettlerState => _state.AsSpan(TankStates);

    private double Wasted => Math.Min(Handles.WasteSludge, _feed.Flow);

    /// <summary>m³.</summary>
    public static double Volume(int tank) => tank <= 2 ? 1000 : 1333;

    public ref readonly Liquor Tank(int tank) => ref MemoryMarshal.Cast<double, Liquor>(_state.AsSpan(0, TankStates))[tank - 1];

    /// <summary>Suspended solids in a layer of the settler, g/m³.</summary>
    public double LayerSolids(int layer) => Settler.Solids(SettlerState, layer - 1);

    /// <summary>An independent plant with the same state, handles, parameters and time.</summary>
    public Bsm1Plant Clone()
    {
        var clone = new Bsm1Plant { _kinetics = _kinetics, _feed = _feed, Time = Time };
        _state.CopyTo(clone._state, 0);
        clone.Handles.CopyFrom(Handles);
        return clone;
    }

    /// <summary>Runs the plant for any span with the handles held. The influent is read at the middle of each solver step.</summary>
    public void Advance(TimeSpan span, IInfluent influent)
    {
        for (var end = Time + span; Time < end;)
        {
            var step = TimeSpan.FromTicks(Math.Min(Step.Ticks, (end - Time).Ticks));
            _feed = influent.At(Time.TotalDays + step.TotalDays / 2);
            var parts = Math.Max(1, (int)Math.Ceiling(step.TotalDays * Stiffness() / RungeKutta.StabilityLimit));
            for (var part = 0; part < parts; part++)
            {
                _solver.Step(_state, step.TotalDays / parts);
            }

            Time += step;
        }
    }

    private double Stiffness()
    {
        var fastest = Settler.SettlingRate;
        for (var tank = 1; tank <= Tanks; tank++)
        {
            fastest = Math.Max(fastest, _kinetics.Stiffness(Tank(tank)) + Handles.Kla(tank));
        }

        return fastest + (_feed.Flow + Handles.InternalRecycle + Handles.ReturnSludge) / Settler.LayerVolume;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Slope(ReadOnlySpan<double> state, Span<double> slope)
    {
        var tanks = MemoryMarshal.Cast<double, Liquor>(state[..TankStates]);
        var tankSlopes = MemoryMarshal.Cast<double, Liquor>(slope[..TankStates]);
        var settler = state[TankStates..];
        ref readonly var last = ref tanks[^1];

        // Tank 1 takes the influent, the internal recycle and the return sludge, mixed by their flows.
        var flow = _feed.Flow + Handles.InternalRecycle + Handles.ReturnSludge;
        var perFlow = flow > 0 ? 1 / flow : 0;
        var mixed = _feed.Flow * perFlow * _feed.Liquor
            + Handles.InternalRecycle * perFlow * last
            + Handles.ReturnSludge * perFlow * Settler.Draw(settler, Settler.Bottom, last);

        for (var tank = 1; tank <= Tanks; tank++)
        {
            ref var change = ref tankSlopes[tank - 1];
            _kinetics.Balance(tanks[tank - 1], in tank == 1 ? ref mixed : ref tanks[tank - 2], flow / Volume(tank), Handles.Kla(tank), out change);

            // At 5 m³/d or less, the carbon source adds substrate and no flow to speak of.
            if (Handles.CarbonFlow(tank) > 0)
            {
                change += new Liquor(SS: Handles.CarbonFlow(tank) * Bsm1Handles.CarbonStrength / Volume(tank));
            }
        }

        var wasted = Wasted;
        Settler.Balance(settler, last, _feed.Flow - wasted, Handles.ReturnSludge + wasted, slope[TankStates..]);
    }
}
