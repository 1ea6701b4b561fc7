using System.Runtime.CompilerServices;

namespace Edge.Estimators.MultiObserver;

/// <summary>The three variables that make the model linear once they are frozen.</summary>
/// <param name="Dilution">z₁, 1/d.</param>
/// <param name="Activity">z₂, without unit.</param>
/// <param name="AirFlow">z₃, m³/d.</param>
public readonly record struct Scheduling(double Dilution, double Activity, double AirFlow);

/// <summary>The range of the scheduling variables. Inside it the blend of the eight corner models is the model itself.</summary>
public sealed record DesignBox(Scheduling Min, Scheduling Max)
{
    internal const int Vertices = 8;

    public bool Contains(Scheduling z) => Clamp(z) == z;

    /// <summary>Bits 4, 2 and 1 of the index select the top of z₁, z₂ and z₃.</summary>
    internal Scheduling Vertex(int i) => new(((i & 4) == 0 ? Min : Max).Dilution, ((i & 2) == 0 ? Min : Max).Activity, ((i & 1) == 0 ? Min : Max).AirFlow);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal Scheduling Clamp(Scheduling z) => new(
        Math.Clamp(z.Dilution, Min.Dilution, Max.Dilution), Math.Clamp(z.Activity, Min.Activity, Max.Activity), Math.Clamp(z.AirFlow, Min.AirFlow, Max.AirFlow));

    /// <summary>Σ wᵢ(z)·vᵢ for a z inside the box. The weights are products, so the sum is a trilinear interpolation.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal TankState Blend(Scheduling z, TankState[] v)
    {
        var f1 = (z.Dilution - Min.Dilution) / (Max.Dilution - Min.Dilution);
        var f2 = (z.Activity - Min.Activity) / (Max.Activity - Min.Activity);
        var f3 = (z.AirFlow - Min.AirFlow) / (Max.AirFlow - Min.AirFlow);
        return Mix(Mix(Mix(v[0], v[1], f3), Mix(v[2], v[3], f3), f2), Mix(Mix(v[4], v[5], f3), Mix(v[6], v[7], f3), f2), f1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TankState Mix(TankState low, TankState high, double share) => low + share * (high - low);
}
