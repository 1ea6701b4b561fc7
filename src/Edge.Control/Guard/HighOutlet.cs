using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>Notices that the outlet stays well above its target, whatever the law makes of that.</summary>
internal sealed class HighOutlet(Role outlet, Func<Diary, bool, bool?>? ownTest) : IPersistent
{
    private const int PeakHours = 3;
    private const int TellAfterDryHours = 6;
    private const int TellAfterHours = 3 * Trace.Day;

    /// <summary>A flow this many times the usual is rain, which washes any plant out for a while.</summary>
    private const double WetFlow = 1.3;

    private int _hours;
    private int _dryHours;

    public bool IsHigh => _hours > 0;

    public bool IsTold => _dryHours >= TellAfterDryHours || _hours >= TellAfterHours;

    /// <summary>Twice the target, and at least 1 mg N/L above it.</summary>
    public static double WellAbove(double target) => target + Math.Max(target, 1);

    /// <summary>Call once an hour. An hour without a reading changes nothing.</summary>
    public void Judge(Diary diary)
    {
        if (ownTest is not null)
        {
            _hours = ownTest(diary, IsHigh) ?? IsHigh ? TellAfterHours : 0;
            return;
        }

        var trace = diary[outlet];
        if (double.IsNaN(trace.Hours[0]))
        {
            return;
        }

        var level = WellAbove(diary.Target);
        var usualPeak = trace.UsualDay.Highest;
        var peak = Math.Max(2 * level, double.IsNaN(usualPeak) ? 0 : 1.5 * usualPeak);
        var halfDay = trace.Last(Trace.Day / 2).Mean;

        // It takes most of a day to begin, but missing hours must not end it.
        var day = Stretch.Of(trace.Hours[..Trace.Day], knownShare: IsHigh ? 0 : 0.75).Mean;

        // A day's mean remembers for too long: half a day under the target ends it.
        var dayIsHigh = day > (IsHigh ? (level + diary.Target) / 2 : level) && !(halfDay < diary.Target);
        var peakIsHigh = IsHigh ? trace.Hours[0] > level : trace.Last(PeakHours).Lowest > peak;
        if (!dayIsHigh && !peakIsHigh)
        {
            (_hours, _dryHours) = (0, 0);
            return;
        }

        var flow = diary[Role.WaterFlow];
        var wet = flow.Last(Trace.Day).Mean > WetFlow * flow.UsualDay.Mean;
        _hours++;
        _dryHours += wet || trace.Hours[0] < level ? 0 : 1;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("hours", ref _hours);
        archive.Value("dryHours", ref _dryHours);
    }
}
