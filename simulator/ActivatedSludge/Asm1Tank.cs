using System.Runtime.InteropServices;
using Edge.Simulator.Numerics;

namespace Edge.Simulator.ActivatedSludge;

/// <summary>One stirred, aerated tank on full ASM1, with an ideal clarifier that returns its sludge.</summary>
public sealed class Asm1Tank
{
    private const double LongestStepDays = 30.0 / 86400;

    private readonly RungeKutta _solver;
    private readonly double[] _state = new double[Liquor.Components];
    private Asm1Kinetics _kinetics = new(new Asm1Parameters());
    private Wastewater _feed;

    /// <param name="volume">m³.</param>
    public Asm1Tank(double volume, Liquor contents)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(volume);
        Volume = volume;
        Contents = contents;
        _solver = new RungeKutta(_state.Length, Slope);
    }

    /// <summary>m³.</summary>
    public double Volume { get; }

    public Asm1Parameters Parameters
    {
        get => _kinetics.Parameters;
        set => _kinetics = new Asm1Kinetics(value);
    }

    /// <summary>Oxygen transfer coefficient, 1/d.</summary>
    public double Kla { get; set; }

    /// <summary>
    /// The share of the particulates in the outflow that does not come back: hydraulic residence time over sludge age.
    /// 1 is a tank with no clarifier. With return and waste flows of fR and fW times the feed, it is 1 − fR·(1 − fW)/(fR + fW).
    /// </summary>
    public double SolidsLoss { get; set; } = 1;

    public Liquor Contents
    {
        get => MemoryMarshal.Cast<double, Liquor>(_state.AsSpan())[0];
        set => MemoryMarshal.Cast<double, Liquor>(_state.AsSpan())[0] = value;
    }

    /// <summary>Runs the tank with the feed and the air held.</summary>
    public void Advance(TimeSpan span, in Wastewater feed)
    {
        _feed = feed;
        for (var left = span.TotalDays; left > 0;)
        {
            // A step no longer than the fastest time constant keeps oxygen from overshooting zero when the air fails.
            var fastest = _kinetics.Stiffness(Contents) + Kla + feed.Flow / Volume;
            var step = left / Math.Ceiling(left * Math.Max(1 / LongestStepDays, fastest) * (1 - 1e-9));
            _solver.Step(_state, step);
            left -= step;
        }
    }

    private void Slope(ReadOnlySpan<double> state, Span<double> slope)
    {
        ref readonly var contents = ref MemoryMarshal.Cast<double, Liquor>(state)[0];
        var particulates = contents + -1 * contents.Thickened(0);
        var feed = _feed.Liquor + (1 - SolidsLoss) * particulates;
        _kinetics.Balance(contents, feed, _feed.Flow / Volume, Kla, out MemoryMarshal.Cast<double, Liquor>(slope)[0]);
    }
}
