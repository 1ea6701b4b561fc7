using Edge.Estimators.State;

namespace Edge.Control.Loops;

/// <summary>The time that a law and the guard live by. It leaves out whole days out of service, so that nothing ages and the hour stays right.</summary>
internal struct LawClock
{
    private static readonly TimeSpan Day = TimeSpan.FromDays(1);

    private TimeSpan _loop;
    private TimeSpan _sinceLawRan;
    private TimeSpan _leftOut;
    private TimeSpan _outFor;

    /// <summary>Plant time since the loop first ran, with nothing left out.</summary>
    public readonly TimeSpan Loop => _loop;

    public readonly TimeSpan Law => _loop - _leftOut;

    public void Advance(TimeSpan elapsed, bool inService)
    {
        _loop += elapsed;
        _sinceLawRan += elapsed;
        _outFor = inService ? TimeSpan.Zero : _outFor + elapsed;
        var days = Day * Math.Floor(_outFor / Day);
        _outFor -= days;
        _sinceLawRan -= days;
        _leftOut += days;
    }

    /// <summary>The time since the law last ran, which is now.</summary>
    public TimeSpan TakeElapsed()
    {
        (var elapsed, _sinceLawRan) = (_sinceLawRan, TimeSpan.Zero);
        return elapsed;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("clock", ref _loop);
        archive.Value("sinceLawRan", ref _sinceLawRan);
        archive.Value("leftOut", ref _leftOut);
        archive.Value("outFor", ref _outFor);
    }
}
