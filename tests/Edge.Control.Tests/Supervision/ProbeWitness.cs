using Edge.Control.Signals;

namespace Edge.Control.Tests.Supervision;

/// <summary>Makes a probe's readings, healthy or not, and keeps its own account of what the contract allows the loop to do with them.</summary>
internal sealed class ProbeWitness(TimeSpan period, Random random)
{
    private const int FallbackCycles = 5;
    private const int StuckCycles = 4;

    private double _previous = double.NaN;
    private int _unchanged;
    private int _unusable;
    private int _unwatched;
    private bool _hasLevel;
    private bool _spikeUp;

    public InputOptions Options => new() { Min = 0, Max = 10, MaxStep = 2, StuckAfter = StuckCycles * period, FallbackFor = FallbackCycles * period };

    public bool Usable { get; private set; }

    public bool Held { get; private set; }

    public double LastGood { get; private set; } = double.NaN;

    public bool Spent => _unusable > FallbackCycles || (!Usable && !Held && double.IsNaN(LastGood));

    public bool OnFallback => !Usable && !Held && !Spent;

    public Reading Next(ProbeFault? fault, int cycles, bool live, bool held)
    {
        var healthy = 4.5 + random.NextDouble();
        (Usable, Held) = (false, live && held);
        _hasLevel &= live && !held && cycles <= 3;
        var reading = fault switch
        {
            _ when !live || held => new Reading(healthy),
            ProbeFault.BadStatus => new Reading(healthy, Good: false),
            ProbeFault.NotANumber => new Reading(double.NaN),
            ProbeFault.Infinite => new Reading(double.PositiveInfinity),
            ProbeFault.TooHigh => new Reading(12),
            ProbeFault.TooLow => new Reading(-0.5),
            ProbeFault.Spike when _hasLevel => Deliver((_spikeUp = !_spikeUp) ? 9.5 : 0.5, cycles, plausible: false),
            ProbeFault.Stuck when !double.IsNaN(LastGood) => Deliver(LastGood, cycles, plausible: true),
            _ => Deliver(healthy, cycles, plausible: true),
        };
        (_unusable, _unwatched) = Usable ? (0, 0) : Held ? (_unusable, _unwatched + (cycles > 3 ? cycles - 1 : 0)) : (_unusable + _unwatched + cycles, 0);
        LastGood = Held && _unusable + _unwatched > FallbackCycles ? double.NaN : LastGood;
        return reading;
    }

    private Reading Deliver(double value, int cycles, bool plausible)
    {
        (_unchanged, _previous) = (value == _previous ? _unchanged + (cycles > 3 ? 1 : cycles) : 0, value);
        Usable = plausible && _unchanged < StuckCycles;
        (LastGood, _hasLevel) = Usable ? (value, true) : (LastGood, _hasLevel);
        return new Reading(value);
    }
}
