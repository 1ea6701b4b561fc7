using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Intermittent;

/// <summary>Whether the air runs, as the PLC tells it, and for how long it has.</summary>
internal sealed class Phase(IntermittentTuning times, TimeSpan samplePeriod) : IPersistent
{
    private const int Hours = 24;

    // The starts in each hour of the last day.
    private readonly double[] _starts = new double[Hours];
    private long _hour;
    private bool _seen;
    private bool _on;
    private TimeSpan _age;

    // How much younger than its age the phase may be, because its start was not seen.
    private TimeSpan _doubt;

    public bool IsOn => _on;

    public TimeSpan Age => _age;

    /// <summary>Whether the phase has surely had its least time.</summary>
    public bool MayEnd => _age - _doubt >= times.Least(_on);

    /// <summary>Whether the next sample would come after its most time.</summary>
    public bool MustEnd => _age + samplePeriod > times.Most(_on);

    public double StartsInADay => _starts.Sum();

    /// <param name="on">Whether the air ran at the end of the interval.</param>
    /// <param name="justOrdered">Whether Edge ordered a switch at the previous sample, which then dates it.</param>
    /// <param name="elapsed">Since the previous sample.</param>
    /// <param name="clock">The loop's.</param>
    /// <returns>Whether this is a new phase.</returns>
    public bool Follow(bool on, bool justOrdered, TimeSpan elapsed, TimeSpan clock)
    {
        var switched = _seen && on != _on;
        var unwatched = Gap.IsLong(elapsed, samplePeriod);
        var unknown = !_seen || (unwatched && elapsed > times.Least(!on));
        if (unknown)
        {
            (_age, _doubt) = (TimeSpan.Zero, TimeSpan.Zero);
        }
        else
        {
            _age = switched ? elapsed : _age + elapsed;
            _doubt = unwatched || (switched && !justOrdered) ? _age : switched ? TimeSpan.Zero : _doubt;
        }

        (_seen, _on) = (true, on);
        Count(switched && on, (long)clock.TotalHours);
        return switched || unknown;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("seen", ref _seen);
        archive.Value("on", ref _on);
        archive.Value("age", ref _age);
        archive.Value("doubt", ref _doubt);
        archive.Value("hour", ref _hour);
        archive.Values("starts", _starts);
    }

    private void Count(bool started, long hour)
    {
        for (var next = Math.Max(_hour + 1, hour - Hours + 1); next <= hour; next++)
        {
            _starts[next % Hours] = 0;
        }

        _hour = hour;
        _starts[hour % Hours] += started ? 1 : 0;
    }
}
