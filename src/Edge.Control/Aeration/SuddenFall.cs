using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>Notices that a lane's ammonium reading halves within minutes. On the same air, no sludge removes it so fast.</summary>
internal sealed class SuddenFall : IPersistent
{
    private const double Share = 0.48;

    // A fall must stand out from the probe's resolution, mg N/L, and from its usual change between readings.
    private const double LeastFall = 0.35;
    private const double NoiseMultiple = 3;

    /// <summary>More air than this many times the recent does explain a fast fall.</summary>
    private const double MoreAir = 1.15;

    /// <summary>A reading under this share of the last hour's is falling already. The end of such a run can be steep.</summary>
    private const double Steady = 0.83;

    private static readonly TimeSpan Window = TimeSpan.FromMinutes(15);
    private static readonly TimeSpan Settling = TimeSpan.FromHours(1);
    private static readonly TimeSpan NoiseMemory = TimeSpan.FromHours(6);

    private double _level = double.NaN;
    private double _hourLevel = double.NaN;
    private double _air = double.NaN;
    private double _previous = double.NaN;
    private double _change = double.NaN;
    private TimeSpan _unseen;
    private TimeSpan _seen;

    // Since a reading first fell far under the level.
    private double _sum;
    private int _count;
    private TimeSpan _lowFor;

    /// <param name="reading">mg N/L; NaN when there is none.</param>
    /// <param name="air">The applied DO.</param>
    /// <param name="elapsed">Since the previous sample.</param>
    /// <returns>Whether a fall has been confirmed with this sample.</returns>
    public bool Observe(double reading, double air, TimeSpan elapsed)
    {
        _air = double.IsNaN(air) ? _air : Lag.Follow(_air, air, elapsed, Settling);
        _unseen += elapsed;
        if (double.IsNaN(reading))
        {
            return false;
        }

        // After a cleaning or a stop, any level is new.
        (var step, _unseen) = (_unseen, TimeSpan.Zero);
        _seen = step > Window ? TimeSpan.Zero : _seen + step;
        if (_seen > Settling && (_count > 0 || reading < 0.6 * _level))
        {
            return Confirm(reading, air, step);
        }

        // An analyser repeats its last result, which says nothing of its noise.
        var change = Math.Abs(reading - _previous);
        _change = change > 0 ? Lag.Follow(_change, change, step, NoiseMemory) : _change;
        _hourLevel = Lag.Follow(_hourLevel, reading, step, Settling);
        (_level, _previous, _count) = (Lag.Follow(_level, reading, step, Window), reading, 0);
        return false;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("level", ref _level);
        archive.Value("hourLevel", ref _hourLevel);
        archive.Value("air", ref _air);
        archive.Value("previous", ref _previous);
        archive.Value("change", ref _change);
        archive.Value("unseen", ref _unseen);
        archive.Value("seen", ref _seen);
        archive.Value("sum", ref _sum);
        archive.Value("count", ref _count);
        archive.Value("lowFor", ref _lowFor);
    }

    private bool Confirm(double reading, double air, TimeSpan step)
    {
        (_sum, _lowFor) = _count == 0 ? (reading, TimeSpan.Zero) : (_sum + reading, _lowFor + step);
        _count++;
        if (_lowFor < Window)
        {
            return false;
        }

        var after = _sum / _count;
        var fell = after < Share * _level && _level - after > Math.Max(LeastFall, NoiseMultiple * _change);
        var explained = air > MoreAir * _air || _level < Steady * _hourLevel;
        (_level, _previous, _count) = (after, reading, 0);
        return fell && !explained;
    }
}
