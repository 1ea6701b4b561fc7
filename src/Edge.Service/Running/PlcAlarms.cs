using Edge.Control.Alarms;
using Edge.Control.Supervision;
using Edge.Service.Links;

namespace Edge.Service.Running;

/// <summary>What can be wrong with a PLC as a whole. Each is one alarm, however many loops and tags it touches.</summary>
internal sealed class PlcAlarms(string plc, TimeSpan period)
{
    private const int NamesShown = 4;

    private static readonly TimeSpan RefusalDelay = TimeSpan.FromSeconds(30);

    private AlarmKind? _refusal;

    public AlarmBoard Board { get; } = new();

    /// <summary>Each alarm of a PLC whose loops have a period of a minute.</summary>
    public static IEnumerable<AlarmKind> Examples => new PlcAlarms("PLC", TimeSpan.FromMinutes(1)) is var alarms
        ? [alarms.LinkLost(new() { Problem = "CAUSE" }), alarms.Stopped, alarms.CyclesMissed, alarms.WriteRefused("NODE: STATUS"), alarms.Renamed("NODE was 'OLD' and is now 'NEW'"), alarms.SpareLost("CAUSE")]
        : [];

    private AlarmKind Stopped => Kind(
        "plc-stopped", AlarmPriority.High, $"The program of PLC '{plc}' has stopped: its Running counter stands still or cannot be read.", "Put the PLC in RUN, or check the Running tag.", TimeSpan.Zero);

    private AlarmKind CyclesMissed => Kind(
        "cycles-missed", AlarmPriority.Medium, $"The loops of PLC '{plc}' keep missing cycles.",
        "Lengthen the sample period, or find what slows the computer or the PLC's answers.", 3 * period);

    public void ObserveLink(LinkState state, LinkHealth status)
    {
        if (state != LinkState.Up)
        {
            Board.Observe(state == LinkState.Lost ? LinkLost(status) : Stopped);
        }

        if (status.Renamed is { Count: > 0 } renamed)
        {
            var more = renamed.Count > NamesShown ? $"; and {renamed.Count - NamesShown} more, which edge check lists" : "";
            Board.Observe(Renamed(string.Join("; ", renamed.Take(NamesShown)) + more));
        }

        if (status.SpareProblem is { } problem)
        {
            Board.Observe(SpareLost(problem));
        }
    }

    public void ObserveOverrun() => Board.Observe(CyclesMissed);

    /// <summary>Names the first tag of the batch that the PLC would not take, and why.</summary>
    public void ObserveWrites(List<PlcWrite> writes, WriteResult[] results)
    {
        if (_refusal is null && Array.FindIndex(results, result => !result.IsAccepted) is >= 0 and var first)
        {
            Board.Observe(_refusal = WriteRefused($"{writes[first].Address}: {results[first].Refusal}"));
        }
    }

    public void Advance(TimeSpan elapsed)
    {
        _refusal = null;
        Board.Advance(elapsed);
    }

    private AlarmKind LinkLost(LinkHealth status) => Kind(
        "link-lost", AlarmPriority.High, $"There is no link to PLC '{plc}'. {status.Problem ?? "It sends no values."}",
        status.Remedy ?? "Check the network and the PLC's server. Edge keeps trying.",
        period);

    private AlarmKind WriteRefused(string what) =>
        new($"write-refused:{plc}", AlarmPriority.Low, $"PLC '{plc}' does not take writes to {what}.", "Run edge check, which tries every tag.") { OnDelay = RefusalDelay + (2 * period) };

    private AlarmKind Renamed(string what) => Kind(
        "tag-renamed", AlarmPriority.High, $"PLC '{plc}' has another name behind a node id, so Edge neither reads nor writes it: {what}.",
        "If the ids were dealt out anew, correct them in the configuration. If the tag was only renamed, run edge accept-names.", TimeSpan.Zero);

    private AlarmKind SpareLost(string cause) => Kind(
        "standby-lost", AlarmPriority.Medium, $"The other server of PLC '{plc}' could not take over. {cause}", "Mend that server. Edge goes on with the one in use.", RefusalDelay);

    private AlarmKind Kind(string code, AlarmPriority priority, string cause, string action, TimeSpan delay) =>
        new($"{code}:{plc}", priority, cause, action) { OnDelay = delay, OffDelay = TimeSpan.FromSeconds(30) + period };
}
