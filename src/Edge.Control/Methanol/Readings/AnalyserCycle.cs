using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Readings;

/// <summary>Tells an analyser from a probe by how long its reading rests, and so knows how old a reading is.</summary>
internal sealed class AnalyserCycle : IPersistent
{
    // A longer rest is a steady outlet, or a reading at the foot of its range.
    private const double LongestHours = 0.6;

    // A change below this share of the usual one is the noise of a 4–20 mA line.
    private const double Flicker = 0.03;
    private const double MemoryInChanges = 20;

    private SlowMean _rest = new(MemoryInChanges);
    private double _usualChange;
    private double _last = double.NaN;
    private double _age;
    private bool _timed;

    /// <summary>The usual time for which a result rests after the sample that first shows it; zero for a probe.</summary>
    public double Hours => _rest.Value;

    /// <summary>Hours since the reading changed, but no more than a cycle can be.</summary>
    public double Age => Math.Min(_age, LongestHours);

    /// <returns>The hours since the previous result when this reading is a new one, else zero.</returns>
    public double Observe(Signal reading, double hours)
    {
        _age += hours;
        _timed &= reading.IsMeasured;
        var change = Math.Abs(reading.Value - _last);
        if (!reading.IsMeasured || change <= Flicker * _usualChange)
        {
            return 0;
        }

        var since = _age;
        if (_timed && since - hours < LongestHours)
        {
            _rest.Add(since - hours, 1);
        }

        // The usual change rises faster than it falls, so that it is that of the results even while flicker passes for them.
        _usualChange += change > 0 ? (change - _usualChange) / (change > _usualChange ? 4 : MemoryInChanges) : 0;
        _timed = change > 0;
        _last = reading.Value;
        _age = 0;
        return since;
    }

    public void Persist(StateArchive archive)
    {
        _rest.Persist(archive, "rest");
        archive.Value("usualChange", ref _usualChange);
        archive.Value("last", ref _last);
        archive.Value("age", ref _age);
        archive.Value("timed", ref _timed);
    }
}
