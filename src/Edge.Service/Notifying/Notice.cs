using System.Text.Json.Serialization;
using Edge.Control.Alarms;

namespace Edge.Service.Notifying;

/// <summary>An alarm that was raised or that cleared. These are the webhook's fields, and those of the stored queue.</summary>
/// <param name="Id">The same each time that it is sent, so that a receiver can tell a repeat.</param>
/// <param name="Code">The alarm's.</param>
/// <param name="State"><see cref="Raised"/> or <see cref="Cleared"/>.</param>
/// <param name="Priority">The alarm's.</param>
/// <param name="Loop">Null for an alarm of a PLC or of the service.</param>
/// <param name="Time">When it happened.</param>
/// <param name="Text">The cause, and what to do.</param>
internal sealed record Notice(string Id, string Code, string State, AlarmPriority Priority, string? Loop, DateTimeOffset Time, string Text)
{
    public const string Raised = "raised", Cleared = "cleared";

    /// <summary>The recipients of a mail who need it no more, while others still do.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Served { get; init; }

    public static Notice Of(string code, string state, AlarmPriority priority, string? loop, DateTimeOffset time, string text) =>
        new(Guid.NewGuid().ToString("N"), code, state, priority, loop, time, text);

    /// <summary>One notice that stands for several.</summary>
    public static Notice Summarize(IReadOnlyList<Notice> notices)
    {
        const int MostKinds = 10, MostLoops = 5;
        var raised = notices.Count(notice => notice.State == Raised);
        var kinds = notices.GroupBy(notice => (notice.State, notice.Priority, notice.Code))
            .OrderBy(kind => kind.Key.State != Raised).ThenByDescending(kind => kind.Key.Priority)
            .Select(kind => $"{kind.Key.Priority} {kind.Key.Code} {kind.Key.State}{Loops([.. kind.Select(notice => notice.Loop).OfType<string>().Distinct()])}.").ToList();
        var text = $"Alarms: {raised} raised and {notices.Count - raised} cleared. {string.Join(' ', kinds.Take(MostKinds))}{(kinds.Count > MostKinds ? $" And {kinds.Count - MostKinds} more." : "")}";
        var priority = notices.Where(notice => raised == 0 || notice.State == Raised).Max(notice => notice.Priority);
        return new Notice($"{notices[0].Id}-{notices.Count}", "flood", raised > 0 ? Raised : Cleared, priority, null, notices[^1].Time, text);

        static string Loops(List<string> loops) =>
            loops.Count == 0 ? "" : $" in {string.Join(", ", loops.Take(MostLoops))}{(loops.Count > MostLoops ? $" and {loops.Count - MostLoops} more" : "")}";
    }
}
