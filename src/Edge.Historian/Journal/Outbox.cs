namespace Edge.Historian.Journal;

/// <summary>A place in one journal file: the ids of a record and of an event.</summary>
/// <param name="Journal">The file's identity, since ids start again when a damaged file is replaced.</param>
internal sealed record Position(string Journal, long Cycle, long Event);

/// <summary>What the writer and the forwarder share: how far the journal reaches, and how much of it has been delivered.</summary>
internal sealed class Outbox
{
    private readonly Lock gate = new();
    private readonly TaskCompletionSource loaded = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Position? sent, end;
    private long unsentDeleted;

    /// <summary>Names the database that the cursor belongs to. Null when nothing is forwarded.</summary>
    public string? Destination { get; set; }

    /// <summary>Completes when <see cref="Span"/> is known.</summary>
    public Task Loaded => loaded.Task;

    public long UnsentDeleted => Interlocked.Read(ref unsentDeleted);

    /// <summary>Null until the writer has loaded the destination's cursor.</summary>
    public (Position Sent, Position End)? Span
    {
        get
        {
            lock (gate)
            {
                return sent is null || end is null ? null : (sent, end);
            }
        }
    }

    public long Backlog => Span is var (from, to) ? to.Cycle - from.Cycle + to.Event - from.Event : 0;

    /// <summary>Called by the writer after a commit, with the cursor that the file holds.</summary>
    public void Publish(Position stored, Position newEnd)
    {
        lock (gate)
        {
            sent = sent?.Journal == stored.Journal ? sent : stored;
            end = newEnd;
            loaded.TrySetResult();
        }
    }

    /// <summary>Moves the cursor forward, never back.</summary>
    /// <returns>The number of entries that it passed.</returns>
    public long Advance(Position to)
    {
        lock (gate)
        {
            if (sent is not { } old || old.Journal != to.Journal)
            {
                return 0;
            }

            sent = old with { Cycle = Math.Max(old.Cycle, to.Cycle), Event = Math.Max(old.Event, to.Event) };
            ;
            return sent.Cycle - old.Cycle + sent.Event - old.Event;
        }
    }

    public void NoteDeleted(Position upTo) => Interlocked.Add(ref unsentDeleted, Advance(upTo));
}
