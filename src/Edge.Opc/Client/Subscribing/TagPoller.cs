using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Tags;

namespace Edge.Opc.Client.Subscribing;

/// <summary>Feeds a table by reading, for a server that grants no subscription.</summary>
internal sealed class TagPoller(ClientSession session, TagReader reader, TagTable table)
{
    private static readonly TimeSpan Shortest = TimeSpan.FromMilliseconds(50);

    public static TimeSpan IntervalOf(TagTable table) => table.Interval > Shortest ? table.Interval : Shortest;

    /// <summary>Reads until the task has ended. A read that is not answered ends the session, and so turns the table bad.</summary>
    public async Task RunUntilAsync(Task end, CancellationToken cancellation)
    {
        var interval = IntervalOf(table);
        var granted = new GrantedIntervals(table.Interval, interval, interval, interval + session.Options.RequestTimeout, table.Nodes.Count) { IsPolled = true };
        using var timer = new PeriodicTimer(interval, session.Time);
        long? learned = null;
        while (!end.IsCompleted)
        {
            var anew = learned is not { } since || session.Time.GetElapsedTime(since) > session.Options.RetryInterval;
            learned = anew ? session.Time.GetTimestamp() : learned;
            var values = await reader.ReadAsync(table.Nodes, anew, cancellation).ConfigureAwait(false);
            table.Apply([.. values.Select((value, slot) => new TagChange(slot, value))], granted);
            await timer.WaitForNextTickAsync(cancellation).ConfigureAwait(false);
        }
    }
}
