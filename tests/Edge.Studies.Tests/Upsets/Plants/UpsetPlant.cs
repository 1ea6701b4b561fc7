using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plant;

namespace Edge.Studies.Tests.Upsets.Plants;

/// <summary>An instrument that can be made to lie. Its figures are in Edge's own unit for its role.</summary>
/// <param name="Range">The highest reading.</param>
/// <param name="Usual">About what it shows on this plant.</param>
/// <param name="Noise">The standard deviation of a reading; null for a meter, whose noise is a share of its reading.</param>
internal sealed record Instrument(Role Role, double Range, double Usual, double? Noise = null)
{
    public SensorClass Class => new(Range, Noise ?? 0, 0, TimeSpan.Zero) { RelativeNoise = Noise is null ? 0.01 : 0 };
}

/// <summary>What ails a plant at present.</summary>
/// <param name="Delivers">False while its pump or blower has failed.</param>
/// <param name="Liar">The instrument that lies, if one does.</param>
internal readonly record struct Ailment(ProcessUpset Process, bool Delivers, Role? Liar, Misreading Lie)
{
    public static Ailment None => new(ProcessUpset.None, Delivers: true, Liar: null, Misreading.None);
}

/// <summary>The true state after a sample, which only the judge sees.</summary>
/// <param name="Outlet">Ammonium, or a denitrifier's NOx, mg N/L.</param>
/// <param name="Effort">What the unit was given: DO, air or a dose.</param>
/// <param name="Use">The rate at which that uses up air or carbon.</param>
/// <param name="CarbonLeft">In the outlet, mg COD/L.</param>
internal readonly record struct Truth(double Outlet, double Effort, double Use, double CarbonLeft = 0);

/// <summary>A plant drawn from a seed, with its instruments and Edge's configuration. Each start plays the same days.</summary>
internal abstract class UpsetPlant
{
    /// <summary>What a healthy loop's outlet should be, mg N/L.</summary>
    public abstract double Target { get; }

    public abstract IReadOnlyList<Instrument> Instruments { get; }

    /// <summary>The highest setpoint that the main output can get, in Edge's own unit.</summary>
    public abstract double Highest { get; }

    /// <summary>A denitrifier is judged by other words and shorter times than a unit that gets air.</summary>
    public virtual bool Denitrifies => false;

    /// <summary>The share of the time for which its air must rest, however much it needs.</summary>
    public virtual double RestShare => 0;

    /// <summary>Whether the outlet probe's gain can be judged without a further instrument.</summary>
    public virtual bool ShowsItsGain => false;

    /// <summary>A new object each time.</summary>
    public abstract LoopOptions Options();

    public abstract IPlantUnderWay Start(ControlLoop loop);

    /// <summary>Whether the plant's own control acts on this instrument, so that its lie changes that run too.</summary>
    public virtual bool PlcReads(Role role) => false;

    /// <summary>Half of all owners give each probe's range as its Max.</summary>
    protected LoopOptions WithRanges(LoopOptions options, ulong seed)
    {
        foreach (var instrument in new Dice(seed, "ranges").OneIn(2) ? Instruments.Where(one => one.Noise is not null) : [])
        {
            options.Inputs[instrument.Role].Max = instrument.Range;
        }

        return options;
    }
}

/// <summary>A plant with its PLC, one sample period at a time. All figures are in Edge's own units.</summary>
internal interface IPlantUnderWay
{
    bool Washing { get; }

    /// <summary>What a sound instrument shows, noise included. It is called once a sample for each of the loop's inputs.</summary>
    double Read(Role role);

    /// <summary>The setpoint of the PLC's own control for one of the loop's outputs.</summary>
    double Own(int output);

    Truth Advance(ReadOnlySpan<double> applied, in Ailment ailment);
}
