using Edge.Control.Alarms;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>Tells when the outlet passes a limit of the discharge permit. Only a believed reading raises or ends that.</summary>
internal sealed class LimitWatch(LimitOptions limits, LoopInput outlet) : IPersistent
{
    private readonly AlarmKind _daily = GuardAlarms.LimitExceeded($"The mean of {outlet.Role} over the last 24 hours", $"{limits.Daily:G4}");
    private readonly AlarmKind _peak = GuardAlarms.LimitExceeded($"{outlet.Role}", $"{limits.Peak:G4}");
    private bool _dayIsOver;
    private bool _peakIsOver;

    public AlarmKind? Alarm => _peakIsOver && limits.Peak is not null ? _peak : _dayIsOver && limits.Daily is not null ? _daily : null;

    public void Observe(Diary diary, bool hourEnded)
    {
        var trace = diary[InputSet.SeenAs(outlet.Role)];
        if (outlet.IsSuspect || double.IsNaN(trace.Now))
        {
            return;
        }

        _peakIsOver = trace.Now > limits.Peak;
        if (hourEnded && !double.IsNaN(trace.Last(Trace.Day).Mean))
        {
            _dayIsOver = DayMean(trace, diary[Role.WaterFlow]) > limits.Daily;
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("dayIsOver", ref _dayIsOver);
        archive.Value("peakIsOver", ref _peakIsOver);
    }

    /// <summary>Weighted by the flow, where that is known.</summary>
    private static double DayMean(Trace outlet, Trace flow)
    {
        double load = 0, water = 0;
        for (var i = 0; i < Trace.Day; i++)
        {
            if (!double.IsNaN(outlet.Hours[i] * flow.Hours[i]))
            {
                load += outlet.Hours[i] * flow.Hours[i];
                water += flow.Hours[i];
            }
        }

        return water > 0 ? load / water : outlet.Last(Trace.Day).Mean;
    }
}
