using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>
/// T(u): the ammonium that a DO setpoint removes, beyond what the grid's middle does, both in mg/L. Its inverse makes the plant look
/// linear, with a gain of one, to the PI. Until a model is adopted it is a line of slope 1.
/// </summary>
internal sealed class GainSchedule(double[] grid) : IPersistent
{
    // The flat top of the curve would otherwise invert to a huge gain.
    private const double LeastShare = 0.1;

    private readonly double[] _removal = [.. grid.Select(point => point - grid[HammersteinStructure.Anchor])];

    public double Removal(double oxygen) => Interpolate(grid, _removal, oxygen);

    public double Oxygen(double removal) => Interpolate(_removal, grid, removal);

    public double WithinGrid(double oxygen) => Math.Clamp(oxygen, grid[0], grid[^1]);

    /// <summary>Tⱼ = −G₀·f(gⱼ), with every slope raised to a tenth of the steepest. The model's gain must be negative.</summary>
    public void Adopt(HammersteinModel model)
    {
        Span<double> slopes = stackalloc double[grid.Length - 1];
        var steepest = 0.0;
        for (var j = 0; j < slopes.Length; j++)
        {
            slopes[j] = (model.Effect(grid[j]) - model.Effect(grid[j + 1])) / (grid[j + 1] - grid[j]);
            steepest = Math.Max(steepest, slopes[j]);
        }

        for (var j = 0; j < slopes.Length; j++)
        {
            _removal[j + 1] = _removal[j] + (Math.Max(slopes[j], LeastShare * steepest) * (grid[j + 1] - grid[j]));
        }

        var middle = _removal[HammersteinStructure.Anchor];
        foreach (ref var removal in _removal.AsSpan())
        {
            removal -= middle;
        }
    }

    public void Persist(StateArchive archive) => archive.Values("removal", _removal);

    // The end segments run on, so that the output's limits bound the setpoint and the grid does not.
    private static double Interpolate(double[] from, double[] to, double value)
    {
        var j = 0;
        while (j < from.Length - 2 && value > from[j + 1])
        {
            j++;
        }

        return to[j] + ((to[j + 1] - to[j]) * (value - from[j]) / (from[j + 1] - from[j]));
    }
}
