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
    private readonly double[] _slope = new double[TankStates + Settler.States];
    private readonly RungeKutta _solver;
    private double[] _volumes = [.. Bsm1Variant.Published.Volumes];
    private Asm1Kinetics _kinetics = new(new Asm1Parameters());
    private double _smallest = Volume(1);
    private double _transfer = 1;
    private double _returned;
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

    /// <summary>The step of a plant that is <see cref="Quick"/>.</summary>
    internal static TimeSpan QuickPace { get; } = TimeSpan.FromMinutes(1);

    public Bsm1Handles Handles { get; } = new();

    /// <summary>The constants for 15 °C.</summary>
    public Asm1Parameters Parameters
    {
        get;
        set
        {
            field = value;
            SetTemperature(Temperature);
        }
    } = new();

    /// <summary>How this plant differs from the published one. Its tanks keep their concentrations when it is set.</summary>
    internal Bsm1Variant Variant
    {
        get;
        set
        {
            ArgumentOutOfRangeException.ThrowIfNotEqual(value.Volumes.Count(volume => volume > 0), Tanks, nameof(value));
            (field, _volumes, _smallest) = (value, [.. value.Volumes], value.Volumes.Min());
            SetTemperature(value.Season.At(Time.TotalDays));
        }
    } = Bsm1Variant.Published;

    /// <summary>The share of their growth rate that the nitrifiers have. A poison lowers it.</summary>
    internal double Activity
    {
        get;
        set
        {
            if (field != value)
            {
                field = value;
                SetTemperature(Temperature);
            }
        }
    } = 1;

    /// <summary>Trades a few tenths of a per cent for speed in long studies: one evaluation a minute, in place of sixteen.</summary>
    internal bool Quick { get; set; }

    /// <summary>The solver's longest step on this plant.</summary>
    internal TimeSpan Pace => Quick ? QuickPace : Step;

    /// <summary>Of the water, °C.</summary>
    internal double Temperature { get; private set; } = 15;

    /// <summary>Where the plant stands in its influent. Set it to zero to begin another file.</summary>
    public TimeSpan Time { get; set; }

    /// <summary>The influent during the latest step.</summary>
    public Wastewater Feed => _feed;

    public Wastewater Effluent => new(_feed.Flow - Wasted, Settler.Draw(SettlerState, 0, Tank(Tanks)));

    /// <summary>Return and waste sludge together.</summary>
    public Wastewater Underflow => new(Handles.ReturnSludge + Wasted, Settler.Draw(SettlerState, Settler.Bottom, Tank(Tanks)));

    /// <summary>Suspended solids in the tanks and the settler, g.</summary>
    public double Solids =>
        Enumerable.Range(1, Tanks).Sum(tank => _volumes[tank - 1] * Tank(tank).Tss) + Settler.LayerVolume * Enumerable.Range(1, Settler.Layers).Sum(LayerSolids);

    private Span<double> SettlerState => _state.AsSpan(TankStates);

    private double Wasted => Math.Min(Handles.WasteSludge, _feed.Flow);

    /// <summary>In the published plant, m³.</summary>
    public static double Volume(int tank) => tank <= 2 ? 1000 : 1333;

    /// <summary>In this plant, m³.</summary>
    internal double TankVolume(int tank) => _volumes[tank - 1];

    public ref readonly Liquor Tank(int tank) => ref MemoryMarshal.Cast<double, Liquor>(_state.AsSpan(0, TankStates))[tank - 1];

    /// <summary>Suspended solids in a layer of the settler, g/m³.</summary>
    public double LayerSolids(int layer) => Settler.Solids(SettlerState, layer - 1);

    /// <summary>An independent plant with the same state, handles, parameters and time.</summary>
    public Bsm1Plant Clone()
    {
        var clone = new Bsm1Plant { _feed = _feed, Time = Time, Parameters = Parameters, Variant = Variant, Quick = Quick, Activity = Activity };
        clone.SetTemperature(Temperature);
        _state.CopyTo(clone._state, 0);
        clone.Handles.CopyFrom(Handles);
        return clone;
    }

    /// <summary>Runs the plant for any span with the handles held. The influent is read at the middle of each solver step.</summary>
    public void Advance(TimeSpan span, IInfluent influent)
    {
        for (var end = Time + span; Time < end;)
        {
            var step = TimeSpan.FromTicks(Math.Min(Pace.Ticks, (end - Time).Ticks));
            var day = Time.TotalDays + step.TotalDays / 2;
            (_feed, _returned) = (influent.At(day), Variant.ReturnedAmmonium(day));
            if (Variant.Season.At(day) is var celsius && Math.Abs(celsius - Temperature) > 0.01)
            {
                SetTemperature(celsius);
            }

            if (Quick)
            {
                QuickStep(step.TotalDays);
            }
            else
            {
                ExactStep(step.TotalDays);
            }

            Time += step;
        }
    }

    /// <summary>Lets time pass for a plant that is drained: no water, no air, and its sludge kept unchanged for the refill.</summary>
    internal void StandEmpty(TimeSpan span)
    {
        _feed = _feed with { Flow = 0 };
        Time += span;
        for (var tank = 1; tank <= Tanks; tank++)
        {
            Handles.SetKla(tank, 0);
        }
    }

    // A change of x that relaxes at the rate λ gets (1 − e^(−λh))/(λh) of Euler's step. This is that share, to second order.
    private static double Share(double rateTimesStep) => (1 + rateTimesStep / 2) / (1 + rateTimesStep * (1 + rateTimesStep / 2));

    private void SetTemperature(double celsius)
    {
        var constants = Parameters.At(celsius);
        Temperature = celsius;
        _kinetics = new Asm1Kinetics(constants with { MuA = Activity * constants.MuA });
        _transfer = Math.Pow(1.024, celsius - 15);
    }

    private void ExactStep(double days)
    {
        var parts = Math.Max(1, (int)Math.Ceiling(days * Stiffness() / RungeKutta.StabilityLimit));
        for (var part = 0; part < parts; part++)
        {
            _solver.Step(_state, days / parts);
        }
    }

    // Euler's method, made exponential for oxygen and substrate, which alone are too fast for it. Its steady states are exact.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void QuickStep(double days)
    {
        Slope(_state, _slope);
        var flow = _feed.Flow + Handles.InternalRecycle + Handles.ReturnSludge;
        for (var tank = 1; tank <= Tanks; tank++)
        {
            ref readonly var now = ref Tank(tank);
            var slope = _slope.AsSpan((tank - 1) * Liquor.Components);
            var (oxygen, substrate) = _kinetics.Relaxation(now);
            var dilution = flow / _volumes[tank - 1];

            // Uptake steepens as either runs out, so a step from above would overshoot zero.
            slope[Liquor.OxygenIndex] = Math.Max(-0.9 * now.SO / days, slope[Liquor.OxygenIndex] * Share(days * (oxygen + dilution + _transfer * Handles.Kla(tank))));
            slope[Liquor.SubstrateIndex] = Math.Max(-0.9 * now.SS / days, slope[Liquor.SubstrateIndex] * Share(days * (substrate + dilution)));
        }

        RungeKutta.Add(_state, days, _slope, _state);
    }

    private double Stiffness()
    {
        var fastest = Settler.SettlingRate;
        for (var tank = 1; tank <= Tanks; tank++)
        {
            fastest = Math.Max(fastest, _kinetics.Stiffness(Tank(tank)) + _transfer * Handles.Kla(tank));
        }

        return fastest + (_feed.Flow + Handles.InternalRecycle + Handles.ReturnSludge) / Math.Min(Settler.LayerVolume, _smallest);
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
            _kinetics.Balance(tanks[tank - 1], in tank == 1 ? ref mixed : ref tanks[tank - 2], flow / _volumes[tank - 1], _transfer * Handles.Kla(tank), out change);

            // At 5 m³/d or less, the carbon source adds substrate and no flow to speak of.
            if (Handles.CarbonFlow(tank) > 0)
            {
                change += new Liquor(SS: Handles.CarbonFlow(tank) * Bsm1Handles.CarbonStrength / _volumes[tank - 1]);
            }
        }

        slope[Liquor.AmmoniumIndex] += _returned / _volumes[0];

        var wasted = Wasted;
        Settler.Balance(settler, last, _feed.Flow - wasted, Handles.ReturnSludge + wasted, slope[TankStates..]);
    }
}
