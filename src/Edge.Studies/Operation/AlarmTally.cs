using Edge.Control.Alarms;
using Edge.Historian.Journal;

namespace Edge.Studies.Operation;

/// <summary>One kind of alarm in a range of time.</summary>
/// <param name="Code">Its code.</param>
/// <param name="Priority">The highest that it had.</param>
/// <param name="Cause">As it last read.</param>
/// <param name="Raised">How often; 0 for one that stood from before.</param>
/// <param name="Hours">For how long it stood.</param>
internal sealed record AlarmTally(string Code, AlarmPriority Priority, string Cause, int Raised, double Hours)
{
    private const int MostEvents = 200_000;
    private const string Cleared = "Cleared";

    /// <summary>Whether it is the PLC's, and so stands in the report of each of its loops.</summary>
    internal bool IsOfPlc { get; private init; }

    /// <summary>Those of a loop and of its PLC: the most urgent first, and then the longest.</summary>
    public static List<AlarmTally> Read(JournalReader journal, string loop, string? plc, DateTimeOffset from, DateTimeOffset to)
    {
        var own = journal.Events(null, to, loop, MostEvents);
        var shared = journal.Events(null, to, null, MostEvents).Where(happening => happening.Loop is null && happening.Code.EndsWith($":{plc}", StringComparison.Ordinal));

        // A PLC's alarms are not saved, so a start ends them with no event of their own.
        var starts = own.Where(happening => happening.Code.StartsWith("state-", StringComparison.Ordinal)).Select(happening => happening.Time).ToList();
        return
        [
            .. own.Concat(shared).Where(happening => happening.Kind is "Alarm" or Cleared).Reverse().GroupBy(happening => happening.Code)
                .Select(events => Of([.. events], events.First().Loop is null ? starts : [], from, to)).Where(alarm => alarm.Raised > 0 || alarm.Hours > 0)
                .OrderByDescending(alarm => alarm.Priority).ThenByDescending(alarm => alarm.Hours),
        ];
    }

    private static AlarmTally Of(List<JournalEvent> events, List<DateTimeOffset> starts, DateTimeOffset from, DateTimeOffset to)
    {
        var spells = events.Select((happening, i) => (Event: happening, End: starts.Where(start => start > happening.Time).Append(i + 1 < events.Count ? events[i + 1].Time : to).Min()))
            .Where(spell => spell.Event.Kind != Cleared && spell.End >= from).ToList();
        var last = events[^1];
        return new AlarmTally(
            last.Code, spells.Select(spell => Enum.TryParse<AlarmPriority>(spell.Event.Priority, out var priority) ? priority : default).DefaultIfEmpty().Max(),
            last.Message.Replace($"{Cleared}: ", "", StringComparison.Ordinal), spells.Count(spell => spell.Event.Time >= from),
            spells.Sum(spell => Math.Max(0, (spell.End - (spell.Event.Time > from ? spell.Event.Time : from)).TotalHours)))
        { IsOfPlc = last.Loop is null };
    }
}
