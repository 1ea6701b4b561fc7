using Edge.Control.Supervision;

namespace Edge.Service.Running;

/// <summary>
/// Decides which of two writers of one heartbeat gives way, from one look at the tag in each cycle.
/// The two cannot talk, so each goes by its own past: one whose beats have stood undisturbed for a while was there first.
/// </summary>
internal sealed class RivalWatch
{
    /// <summary>A loop whose beats have stood for so many cycles gives way to nobody.</summary>
    private const int Settled = 4;

    /// <summary>One strange value may be a PLC's reset, or the last write of the Edge that ran before a restart.</summary>
    private const int FewestSightings = 2;

    /// <summary>A newcomer has given way by then.</summary>
    private const int SightingsToAlarm = 4;

    /// <summary>In cycles. The PLC's watchdog has tripped after so long a silence, and another Edge may have begun.</summary>
    private const int LongestSilence = 3;

    /// <summary>In cycles. The other has stopped once it has been silent for this long, which is longer than it keeps its place.</summary>
    private const int QuietLooks = 5;

    private long _undisturbed;
    private long _sinceBeat = LongestSilence;
    private int _sightings;
    private int _quiet;
    private bool _yields;

    public Rival Rival => _yields ? Rival.InCharge : _sightings >= SightingsToAlarm ? Rival.Beside : Rival.None;

    public bool IsSettled => _undisturbed >= Settled;

    public void Begin(long missed)
    {
        _sinceBeat += missed + 1;
        if (_sinceBeat > LongestSilence)
        {
            Unsettle();
        }
    }

    public void Beat() => _sinceBeat = 0;

    /// <summary>The looks so far prove nothing.</summary>
    public void Unsettle() => _undisturbed = 0;

    /// <param name="sighted">Whether the tag has a new value that is not the loop's own.</param>
    public void Look(bool sighted)
    {
        if (sighted)
        {
            _sightings = Math.Min(_sightings + 1, FewestSightings + Settled);
            _quiet = 0;
            _yields |= !IsSettled && _sightings >= FewestSightings + _undisturbed;
        }
        else if (_sightings == 0)
        {
            _undisturbed += _sinceBeat == 1 ? 1 : 0;
        }
        else if (++_quiet >= QuietLooks)
        {
            _sightings = 0;
            _yields = false;
        }
    }
}
