using System.Numerics;

namespace Edge.Simulator.Denitrification;

/// <summary>The bed's four profiles. Cells are 1 to N, between two ghost cells, and the rest pads the last vector.</summary>
internal sealed class BedState(int cells)
{
    public int Cells => cells;

    public double[] Nitrate { get; } = Profile(cells);

    public double[] Nitrite { get; } = Profile(cells);

    public double[] Carbon { get; } = Profile(cells);

    public double[] Biomass { get; } = Profile(cells);

    public void Fill(FilterWater water)
    {
        Nitrate.AsSpan(1, cells).Fill(water.Nitrate);
        Nitrite.AsSpan(1, cells).Fill(water.Nitrite);
        Carbon.AsSpan(1, cells).Fill(water.Carbon);
    }

    public void CopyTo(BedState other)
    {
        Nitrate.CopyTo(other.Nitrate, 0);
        Nitrite.CopyTo(other.Nitrite, 0);
        Carbon.CopyTo(other.Carbon, 0);
        Biomass.CopyTo(other.Biomass, 0);
    }

    private static double[] Profile(int cells) => new double[cells + 2 + Vector<double>.Count];
}
