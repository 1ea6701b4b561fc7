using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Edge.Simulator.Denitrification;

/// <summary>
/// One Euler stage of the bed's equations, on finite volumes with central fluxes, for a feed that is held.
/// <code>
/// r₁ = η·μ₁·X·S₁/(S₁+K₁)·C/(C+KC)          r₂ = η·μ₂·X·S₂/(S₂+K₂)·C/(C+KC)
/// ∂S₁/∂t = D·S₁″ − w·S₁′ − a₁·r₁            ∂C/∂t = D·C″ − w·C′ − m·(b₁·r₁ + b₂·r₂)
/// ∂S₂/∂t = D·S₂″ − w·S₂′ + a₁·r₁ − a₂·r₂    ∂X/∂t = (r₁ + r₂)·(1 − X/Xmax)
/// </code>
/// </summary>
internal readonly struct BedEquations
{
    private readonly FilterWater _inlet;
    private readonly double _inletShare;
    private readonly double _k1, _k2, _kc, _perMaxBiomass, _a1, _a2, _b1, _b2;

    // These four are multiplied by the step.
    private readonly double _lower, _upper, _mu1, _mu2;

    public BedEquations(FilterParameters p, in FilterFeed feed, double demand, double hours)
    {
        (_k1, _k2, _kc, _perMaxBiomass) = (p.NitrateHalfSaturation, p.NitriteHalfSaturation, p.CarbonHalfSaturation, 1 / p.MaxBiomass);
        _a1 = (1 - p.NitrateYield) / (1.14 * p.NitrateYield * p.Porosity);
        _a2 = (1 - p.NitriteYield) / (1.71 * p.NitriteYield * p.Porosity);
        _b1 = demand / (p.NitrateYield * p.Porosity);
        _b2 = demand / (p.NitriteYield * p.Porosity);
        _inlet = new FilterWater(feed.Nitrate, feed.Nitrite, Math.Max(0, feed.Carbon - feed.Oxygen / (1 - p.OxygenYield)));

        // Dispersion is raised to w·h/2 where central fluxes would oscillate.
        var h = p.Length / p.Cells;
        var w = feed.Velocity / p.Porosity;
        var dispersion = Math.Max(p.Dispersion, w * h / 2) / (h * h);

        // With this many steps no stage takes more from a cell than it holds, so nothing needs clipping.
        var (mu1, mu2) = (p.AnoxicFactor * p.NitrateGrowth, p.AnoxicFactor * p.NitriteGrowth);
        var reaction = p.MaxBiomass * Math.Max(Math.Max(_a1 * mu1 / _k1, _a2 * mu2 / _k2), (_b1 * mu1 + _b2 * mu2) / _kc);
        Steps = (long)Math.Ceiling(hours * (2 * dispersion + reaction));

        var dt = hours / Steps;
        (_lower, _upper) = (dt * (dispersion + w / (2 * h)), dt * (dispersion - w / (2 * h)));
        (_mu1, _mu2) = (dt * mu1, dt * mu2);
        _inletShare = w / h / (dispersion + w / (2 * h));
    }

    public long Steps { get; }

    /// <summary>to ← keep·to + (1 − keep)·(from + dt·f(from)), a cell at a time. It is the reference for the vector form.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ScalarStage(BedState from, BedState to, double keep)
    {
        SetBoundaries(from);
        var (s1, s2, c, x) = (from.Nitrate, from.Nitrite, from.Carbon, from.Biomass);
        for (var i = 1; i <= from.Cells; i++)
        {
            var active = x[i] * c[i] / (c[i] + _kc);
            var r1 = _mu1 * active * (s1[i] / (s1[i] + _k1));
            var r2 = _mu2 * active * (s2[i] / (s2[i] + _k2));
            to.Nitrate[i] = keep * to.Nitrate[i] + (1 - keep) * (Carried(s1, i) - _a1 * r1);
            to.Nitrite[i] = keep * to.Nitrite[i] + (1 - keep) * (Carried(s2, i) + (_a1 * r1 - _a2 * r2));
            to.Carbon[i] = keep * to.Carbon[i] + (1 - keep) * (Carried(c, i) - (_b1 * r1 + _b2 * r2));
            to.Biomass[i] = keep * to.Biomass[i] + (1 - keep) * (x[i] + (r1 + r2) * (1 - _perMaxBiomass * x[i]));
        }
    }

    /// <summary>The same arithmetic in the same order, a vector of cells at a time. Spare lanes fall on padding that holds no biomass.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void VectorStage(BedState from, BedState to, double keep)
    {
        SetBoundaries(from);
        var (s1, s2, c, x) = (from.Nitrate, from.Nitrite, from.Carbon, from.Biomass);
        var (toS1, toS2, toC, toX) = (to.Nitrate, to.Nitrite, to.Carbon, to.Biomass);
        var (kept, taken) = (new Vector<double>(keep), new Vector<double>(1 - keep));
        var (lower, upper) = (new Vector<double>(_lower), new Vector<double>(_upper));
        for (nuint i = 1, cells = (nuint)from.Cells; i <= cells; i += (nuint)Vector<double>.Count)
        {
            var (nitrate, nitrite, carbon, biomass) = (Load(s1, i), Load(s2, i), Load(c, i), Load(x, i));
            var active = biomass * carbon / (carbon + new Vector<double>(_kc));
            var r1 = _mu1 * active * (nitrate / (nitrate + new Vector<double>(_k1)));
            var r2 = _mu2 * active * (nitrite / (nitrite + new Vector<double>(_k2)));
            Store(toS1, i, kept * Load(toS1, i) + taken * (Carried(s1, i, lower, upper) - _a1 * r1));
            Store(toS2, i, kept * Load(toS2, i) + taken * (Carried(s2, i, lower, upper) + (_a1 * r1 - _a2 * r2)));
            Store(toC, i, kept * Load(toC, i) + taken * (Carried(c, i, lower, upper) - (_b1 * r1 + _b2 * r2)));
            Store(toX, i, kept * Load(toX, i) + taken * (biomass + (r1 + r2) * (Vector<double>.One - _perMaxBiomass * biomass)));
        }
    }

    // Unchecked, because BedState pads each profile by a whole vector.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Load(double[] profile, nuint i) => Vector.LoadUnsafe(ref MemoryMarshal.GetArrayDataReference(profile), i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(double[] profile, nuint i, Vector<double> value) => value.StoreUnsafe(ref MemoryMarshal.GetArrayDataReference(profile), i);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Carried(double[] c, nuint i, Vector<double> lower, Vector<double> upper)
    {
        var here = Load(c, i);
        return here + (lower * (Load(c, i - 1) - here) + upper * (Load(c, i + 1) - here));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Carried(double[] c, int i) => c[i] + (_lower * (c[i - 1] - c[i]) + _upper * (c[i + 1] - c[i]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetBoundaries(BedState state)
    {
        SetBoundaries(state.Nitrate, state.Cells, _inlet.Nitrate);
        SetBoundaries(state.Nitrite, state.Cells, _inlet.Nitrite);
        SetBoundaries(state.Carbon, state.Cells, _inlet.Carbon);
    }

    // The ghost cells give D·c′(0) = w·(c(0) − c_in), so that the flux entering is the flux fed, and c′(L) = 0.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetBoundaries(double[] c, int cells, double inlet)
    {
        c[0] = c[1] + _inletShare * (inlet - c[1]);
        c[cells + 1] = c[cells];
    }
}
