using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Edge.Simulator.ActivatedSludge;

namespace Edge.Simulator.Bsm1;

/// <summary>Takács's ten-layer settler, with no reactions. Layer 0 is the top. A layer holds its solids, then the seven solubles.</summary>
internal static class Settler
{
    public const int Layers = 10;
    public const int Bottom = Layers - 1;
    public const int States = Layers * Width;

    /// <summary>m³.</summary>
    public const double LayerVolume = 1500 * LayerHeight;

    private const int Width = 8;
    private const int FeedLayer = 4;
    private const double LayerHeight = 0.4;

    // Settling: m/d, m/d, m³/g, m³/g, a share of the feed's solids, g/m³.
    private const double VesilindVelocity = 474;
    private const double LargestVelocity = 250;
    private const double Hindered = 0.000576;
    private const double Flocculant = 0.00286;
    private const double NonSettleable = 0.00228;
    private const double BlanketThreshold = 3000;

    /// <summary>A bound on the decay rate that settling adds, in 1/d.</summary>
    public const double SettlingRate = 2 * VesilindVelocity / LayerHeight;

    public static double Solids(ReadOnlySpan<double> state, int layer) => state[layer * Width];

    /// <summary>The water of one layer. Its particulates keep the proportions that they have in the feed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Liquor Draw(ReadOnlySpan<double> state, int layer, in Liquor feed)
    {
        var z = state.Slice(layer * Width, Width);
        var ratio = feed.Tss > 0 ? z[0] / feed.Tss : 0;
        return new Liquor(
            z[1], z[2], ratio * feed.XI, ratio * feed.XS, ratio * feed.XBH, ratio * feed.XBA, ratio * feed.XP,
            z[3], z[4], z[5], z[6], ratio * feed.XND, z[7]);
    }

    public static void Fill(Span<double> state, int layer, double solids, in Liquor water) =>
        ((ReadOnlySpan<double>)[solids, water.SI, water.SS, water.SO, water.SNO, water.SNH, water.SND, water.SALK]).CopyTo(state[(layer * Width)..]);

    /// <param name="overflow">The effluent, m³/d.</param>
    /// <param name="underflow">Return and waste sludge, m³/d.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Balance(ReadOnlySpan<double> state, in Liquor feed, double overflow, double underflow, Span<double> slope)
    {
        // Water rises from the feed layer to the weir, and sinks from it to the hopper: dZ/dt = (Q/V)·(Z_upstream − Z).
        const int FeedStart = FeedLayer * Width, FeedEnd = FeedStart + Width;
        ReadOnlySpan<double> fed = [feed.Tss, feed.SI, feed.SS, feed.SO, feed.SNO, feed.SNH, feed.SND, feed.SALK];
        Carry(state[Width..FeedEnd], state[..FeedStart], overflow / LayerVolume, slope[..FeedStart]);
        Carry(fed, state[FeedStart..FeedEnd], (overflow + underflow) / LayerVolume, slope[FeedStart..FeedEnd]);
        Carry(state[FeedStart..^Width], state[FeedEnd..], underflow / LayerVolume, slope[FeedEnd..]);

        // A layer passes down no more than the next can pass on, except above the feed where the next is still thin.
        Span<double> flux = stackalloc double[2 * Width];
        GravityFlux(state, NonSettleable * feed.Tss, flux);
        for (var layer = 0; layer < Bottom; layer++)
        {
            var free = layer < FeedLayer && Solids(state, layer + 1) <= BlanketThreshold;
            var settled = (free ? flux[layer] : double.MinNative(flux[layer], flux[layer + 1])) * (1 / LayerHeight);
            slope[layer * Width] -= settled;
            slope[(layer + 1) * Width] += settled;
        }
    }

    // F = X·clamp(v₀·(e^(−rh·(X − Xmin)) − e^(−rp·(X − Xmin))), 0, vmax)
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void GravityFlux(ReadOnlySpan<double> state, double unsettleable, Span<double> flux)
    {
        for (var layer = 0; layer < Layers; layer++)
        {
            flux[layer] = Solids(state, layer);
        }

        var vectors = MemoryMarshal.Cast<double, Vector<double>>(flux);
        for (var i = 0; i * Vector<double>.Count < Layers; i++)
        {
            var excess = vectors[i] - new Vector<double>(unsettleable);
            var velocity = VesilindVelocity * (Vector.Exp(-Hindered * excess) - Vector.Exp(-Flocculant * excess));
            vectors[i] *= Vector.ClampNative(velocity, Vector<double>.Zero, new Vector<double>(LargestVelocity));
        }
    }

    // A layer is eight numbers wide, which every vector width divides.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Carry(ReadOnlySpan<double> upstream, ReadOnlySpan<double> here, double dilution, Span<double> slope)
    {
        var from = MemoryMarshal.Cast<double, Vector<double>>(upstream);
        var own = MemoryMarshal.Cast<double, Vector<double>>(here);
        var to = MemoryMarshal.Cast<double, Vector<double>>(slope);
        for (var i = 0; i < to.Length; i++)
        {
            to[i] = dilution * (from[i] - own[i]);
        }
    }
}
