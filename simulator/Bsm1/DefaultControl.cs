using Edge.Simulator.Instruments;
using Edge.Simulator.Numerics;

namespace Edge.Simulator.Bsm1;

/// <summary>The benchmark's two PI loops, each with its sensor and actuator. Step them before each <see cref="Bsm1Plant.Step"/> of the plant.</summary>
public static class DefaultControl
{
    /// <summary>Oxygen in a tank by its KLa, with a class A probe and the aeration lag. The benchmark has it on tank 5, at 2 g/m³.</summary>
    /// <param name="noise">The probe's noise, or null for an ideal probe and ideal aeration.</param>
    public static LocalLoop Oxygen(Bsm1Plant plant, int tank, SplitMix64? noise) => new(
        OxygenController(plant.Handles.Kla(tank)),
        new Sensor(noise is null ? SensorClass.Ideal : SensorClass.A(10), plant.Tank(tank).SO, noise),
        noise is null ? LagChain.None(plant.Handles.Kla(tank)) : LagChain.Aeration(plant.Handles.Kla(tank)),
        () => plant.Tank(tank).SO,
        kla => plant.Handles.SetKla(tank, kla))
    { Setpoint = 2 };

    /// <summary>Nitrate in tank 2 by the internal recycle, at 1 g/m³, with a class B0 probe.</summary>
    /// <param name="noise">The probe's noise, or null for an ideal probe.</param>
    public static LocalLoop Nitrate(Bsm1Plant plant, SplitMix64? noise) => new(
        new PiController(gain: 10000, TimeSpan.FromDays(0.025), TimeSpan.FromDays(0.015), Bsm1Handles.MaxInternalRecycle, plant.Handles.InternalRecycle),
        new Sensor(noise is null ? SensorClass.Ideal : SensorClass.B0(20), plant.Tank(2).SNO, noise),
        new LagChain(noise is null ? 0 : 1, TimeSpan.FromDays(0.001), plant.Handles.InternalRecycle),
        () => plant.Tank(2).SNO,
        flow => plant.Handles.InternalRecycle = flow)
    { Setpoint = 1 };

    internal static PiController OxygenController(double kla) =>
        new(gain: 25, TimeSpan.FromDays(0.002), TimeSpan.FromDays(0.001), Bsm1Handles.MaxKla, kla);
}
