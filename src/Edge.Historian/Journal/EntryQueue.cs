namespace Edge.Historian.Journal;

/// <summary>The bounded queue between the loops and the writer's thread. An entry leaves it only once it is committed.</summary>
internal sealed class EntryQueue(long capacityBytes, TimeProvider time)
{
    private const int BatchEntries = 4096;
    private const int BatchBytes = 4 << 20;

    // Events may overfill the queue a little, so that the alarm about a full queue is itself kept.
    private const int EventReserveBytes = 256 << 10;

    private readonly object gate = new();
    private readonly Queue<(JournalEntry Entry, long Stamp)> entries = new();
    private readonly List<(long Target, TaskCompletionSource Done)> waiters = [];
    private long bytes, committed, dropped;
    private bool closed;

    public bool IsClosed => Volatile.Read(ref closed);

    public (int Count, long Dropped, TimeSpan LongestWait) Status()
    {
        lock (gate)
        {
            return (entries.Count, dropped, entries.TryPeek(out var oldest) ? time.GetElapsedTime(oldest.Stamp) : TimeSpan.Zero);
        }
    }

    public bool TryAdd(JournalEntry entry)
    {
        var size = SizeOf(entry);
        lock (gate)
        {
            if (closed || bytes + size > capacityBytes + (entry is JournalEvent ? EventReserveBytes : 0))
            {
                dropped++;
                return false;
            }

            entries.Enqueue((entry, time.GetTimestamp()));
            bytes += size;
            if (HasFullBatch)
            {
                Monitor.Pulse(gate);
            }

            return true;
        }
    }

    /// <summary>Waits for the interval, or less if there is a reason to hurry, and returns the oldest entries without removing them.</summary>
    public List<JournalEntry> NextBatch(TimeSpan interval)
    {
        lock (gate)
        {
            if (!closed && !HasFullBatch && waiters.Count == 0)
            {
                Monitor.Wait(gate, interval);
            }

            List<JournalEntry> batch = [];
            long size = 0;
            foreach (var (entry, _) in entries.TakeWhile(_ => batch.Count < BatchEntries && size < BatchBytes))
            {
                batch.Add(entry);
                size += SizeOf(entry);
            }

            return batch;
        }
    }

    public void RemoveCommitted(int count)
    {
        lock (gate)
        {
            for (var i = 0; i < count; i++)
            {
                bytes -= SizeOf(entries.Dequeue().Entry);
            }

            committed += count;
            waiters.RemoveAll(waiter => waiter.Target <= committed && waiter.Done.TrySetResult());
        }
    }

    /// <summary>Completes when everything that is queued now has been committed.</summary>
    public Task WhenCommitted()
    {
        lock (gate)
        {
            if (entries.Count == 0)
            {
                return Task.CompletedTask;
            }

            var done = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            waiters.Add((committed + entries.Count, done));
            Monitor.Pulse(gate);
            return done.Task;
        }
    }

    public Task WhenRoomy()
    {
        lock (gate)
        {
            return bytes < Math.Min(capacityBytes / 2, 2 * BatchBytes) ? Task.CompletedTask : WhenCommitted();
        }
    }

    public void Close()
    {
        lock (gate)
        {
            closed = true;
            Monitor.Pulse(gate);
        }
    }

    private bool HasFullBatch => entries.Count >= BatchEntries || bytes >= Math.Min(capacityBytes / 2, BatchBytes);

    // The texts of a record are nearly always shared with the record before, so only their references count.
    private static int SizeOf(JournalEntry entry) => 160 + entry switch
    {
        CycleRecord cycle => 8 * (cycle.Numbers.Length + cycle.Texts.Length) + cycle.Readings.Length,
        Checkpoint checkpoint => checkpoint.State.Length,
        JournalEvent happening => 2 * happening.Message.Length,
        _ => 0,
    };
}
