using Edge.Control.Trials;
using Edge.Historian.Exports;
using Edge.Historian.Journal;
using Edge.Service;
using Edge.Service.Trials;

namespace Edge.Studies.Operation;

/// <summary>The time that a report covers, and the trial in it.</summary>
internal sealed record ReportScope(DateTimeOffset From, DateTimeOffset To, TrialSchedule? Trial)
{
    public static readonly TimeSpan Month = TimeSpan.FromDays(30);

    /// <summary>By default the latest trial, else the last 30 days. It never reaches beyond the loop's records.</summary>
    /// <exception cref="UsageException">There are none in that time.</exception>
    public static ReportScope Find(JournalReader journal, ReportRequest request)
    {
        var loop = request.Loop;
        var (earliest, latest, last) = journal.Stamps(loop) ?? throw new UsageException($"The journal has no records of loop '{loop}' yet.");
        var period = journal.Loops().Single(layout => layout.Loop == loop).Period;

        // What a clock that was ahead has stamped lies beyond the record written last, and is left out unless it is asked for.
        var end = (request.To is null && !(request.From > last) ? last : latest) + period;
        var (from, to) = (Latest(request.From, earliest), Earliest(request.To, end));
        if (from >= to)
        {
            throw new UsageException(
                $"The journal has no records of loop '{loop}' in that time. They run from {Spell.Time(earliest.UtcDateTime)} to {Spell.Time(latest.UtcDateTime)}.");
        }

        return !request.WithoutTrial && LatestTrial(journal, loop, from, to) is { } trial
            ? new(Latest(from, trial.Start), Earliest(to, trial.End), trial)
            : new(request.From is null ? Latest(from, to - Month) : from, to, null);
    }

    private static TrialSchedule? LatestTrial(JournalReader journal, string loop, DateTimeOffset from, DateTimeOffset to)
    {
        if (!journal.Layouts(loop).Any(layout => layout.IndexOfNumber(TrialLog.Start) >= 0))
        {
            return null;
        }

        // Its end may have been moved since it started, so the latest checkpoint that knows it counts.
        var trend = journal.Trend(loop, [TrialLog.Start], from, to, buckets: 2000);
        var stamps = trend.Series[0].Max;
        var at = Array.FindLastIndex(stamps, double.IsFinite);
        DateTimeOffset[] times = at < 0 ? [] : [DateTimeOffset.MaxValue, trend.Times[at], DateTimeOffset.UnixEpoch.AddSeconds(stamps[at] + 0.002)];
        return times.Select(time => TrialLog.SavedAt(journal, loop, time) is { } saved ? TrialSchedule.In(saved.State) : null)
            .FirstOrDefault(schedule => schedule is not null && TrialLog.Stamp(schedule) == stamps[at] && schedule.End > from);
    }

    private static DateTimeOffset Latest(DateTimeOffset? a, DateTimeOffset b) => a > b ? a.Value : b;

    private static DateTimeOffset Earliest(DateTimeOffset? a, DateTimeOffset b) => a < b ? a.Value : b;
}
