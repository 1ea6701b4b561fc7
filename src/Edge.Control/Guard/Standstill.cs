using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>Notices that no water flows, or that the meter says so. Nothing in a loop can tell the two apart for sure.</summary>
internal sealed class Standstill : IPersistent
{
    /// <summary>Of the usual mean flow.</summary>
    private const double Trickle = 0.1;

    // In hours. A pumping station rests for a while at night, and one that rests longer does so every night.
    private const double StillAfter = 1;
    private const int TellAfter = 3;
    private const double AlwaysTellAfter = 12;

    private double _dryHours;
    private bool _told;
    private double _waryHours;

    /// <summary>The probes say nothing of the process, so nothing is learned or judged.</summary>
    public bool IsStill => _dryHours >= StillAfter;

    /// <summary>That has lasted for longer than is usual.</summary>
    public bool IsTold => _told;

    /// <summary>The same, or the unit has only just returned: for as long as it stood, and a day at most.</summary>
    public bool IsWary => _waryHours > 0;

    /// <returns>Whether a stop that was told has ended with this sample.</returns>
    public bool Observe(Trace flow, double hours)
    {
        if (double.IsNaN(flow.Now))
        {
            return false;
        }

        var (usual, wasTold) = (flow.UsualDay.Mean, _told);
        var dry = flow.Now <= 0 || flow.Now < Trickle * usual;
        _dryHours = dry ? _dryHours + hours : 0;
        var unusual = _dryHours >= AlwaysTellAfter || (_dryHours >= TellAfter && flow.Usual(TellAfter).Lowest > 2 * Trickle * usual);
        _told = dry && (_told || unusual);
        _waryHours = _told ? Math.Min(_dryHours, Trace.Day) : Math.Max(0, _waryHours - hours);
        return wasTold && !_told;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("dryHours", ref _dryHours);
        archive.Value("told", ref _told);
        archive.Value("waryHours", ref _waryHours);
    }
}
