using Edge.Historian.Journal.Storage;
using Microsoft.Data.Sqlite;
using Microsoft.Extensions.Logging;

namespace Edge.Historian.Journal;

/// <summary>
/// Appends to the journal of a data directory. Callers only touch a queue in memory; one thread does all the writing.
/// Every member may be called from any thread.
/// </summary>
public sealed class JournalWriter : IAsyncDisposable
{
    private static readonly TimeSpan CommitInterval = TimeSpan.FromMilliseconds(250);
    private static readonly TimeSpan RetryInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan SlowAfter = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan CloseLimit = TimeSpan.FromSeconds(20);

    private readonly JournalOptions options;
    private readonly ILogger log;
    private readonly TimeProvider time;
    private readonly Action<SqliteConnection>? prepare;
    private readonly EntryQueue queue;
    private readonly Task writing;
    private JournalStore? store;
    private volatile string? failure;
    private volatile RetentionStatus retention = new(0, null);
    private long droppedOnRecord;

    /// <summary>Opens or creates the journal. A disk that cannot be written shows in <see cref="Health"/>, and is tried again.</summary>
    /// <param name="time">The computer's clock, not the plant's: it times the disk.</param>
    /// <exception cref="InvalidDataException">The file is a newer version's journal, or another program's database.</exception>
    public JournalWriter(string dataDirectory, JournalOptions options, ILogger log, TimeProvider time)
        : this(dataDirectory, options, log, time, prepare: null)
    {
    }

    /// <param name="prepare">Runs on each new connection. Tests fill the disk with it.</param>
    internal JournalWriter(string dataDirectory, JournalOptions options, ILogger log, TimeProvider time, Action<SqliteConnection>? prepare)
    {
        (this.options, this.log, this.time, this.prepare) = (options, log, time, prepare);
        Path = JournalFile.In(dataDirectory);
        queue = new EntryQueue(options.QueueMegabytes * 1_000_000L, time);
        try
        {
            store = OpenStore();
        }
        catch (Exception error) when (error is not InvalidDataException)
        {
            Recover(error);
        }

        writing = Task.Factory.StartNew(WriteUntilClosed, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }

    public string Path { get; }

    public JournalHealth Health
    {
        get
        {
            var (count, dropped, longestWait) = queue.Status();
            var problem = failure ?? (longestWait > SlowAfter || dropped > Volatile.Read(ref droppedOnRecord)
                ? $"The disk is too slow for the journal {Path}, so records wait in memory and are dropped when that is full. Check the disk and what else uses it."
                : null);
            return new JournalHealth(problem, count, dropped, retention.Bytes, retention.Warning, Outbox.UnsentDeleted);
        }
    }

    internal Outbox Outbox { get; } = new();

    /// <summary>Copies one cycle into the queue. Never waits and never throws. False if it was dropped.</summary>
    /// <remarks>Numbers and texts are cut or padded to the layout, so that a caller's slip cannot damage the journal.</remarks>
    public bool Append(LoopLayout layout, DateTimeOffset time, ReadOnlySpan<double> numbers, ReadOnlySpan<string?> texts, ReadOnlySpan<byte> readings)
    {
        var record = new CycleRecord(layout, time, new double[layout.Numbers.Count], new string[layout.Texts.Count], readings.ToArray());
        for (var i = 0; i < record.Numbers.Length; i++)
        {
            record.Numbers[i] = i < numbers.Length ? numbers[i] : double.NaN;
        }

        for (var i = 0; i < record.Texts.Length; i++)
        {
            record.Texts[i] = (i < texts.Length ? texts[i] : null) ?? "";
        }

        return queue.TryAdd(record);
    }

    /// <summary>Queues the state that the loop has before its next record.</summary>
    public bool AppendCheckpoint(LoopLayout layout, DateTimeOffset time, ReadOnlySpan<byte> state) =>
        queue.TryAdd(new Checkpoint(layout, time, state.ToArray()));

    public bool Append(JournalEvent happening) => queue.TryAdd(happening);

    /// <summary>For runs faster than real time: awaited before each round of cycles, it keeps the queue from overflowing.</summary>
    public Task WaitForRoomAsync(CancellationToken cancellation = default) => queue.WhenRoomy().WaitAsync(cancellation);

    /// <summary>Completes when all that was appended so far is committed. While the disk is full, only cancellation ends it.</summary>
    public Task FlushAsync(CancellationToken cancellation = default) => queue.WhenCommitted().WaitAsync(cancellation);

    /// <summary>Commits what is queued, unless the disk refuses or hangs, and closes the file.</summary>
    public async ValueTask DisposeAsync()
    {
        queue.Close();
        await writing.WaitAsync(CloseLimit, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (queue.Status().Count is > 0 and var lost)
        {
            log.LogError("{Count} entries could not be written to the journal before it closed.", lost);
        }
    }

    private JournalStore OpenStore() => new(Path, options, Outbox, prepare);

    private void WriteUntilClosed()
    {
        var hurry = false;
        for (var finished = false; !finished;)
        {
            var closing = queue.IsClosed;
            var batch = queue.NextBatch(hurry ? TimeSpan.Zero : CommitInterval);
            finished = closing && batch.Count == 0;
            try
            {
                store ??= OpenStore();
                store.Commit(batch, closing: finished);
                queue.RemoveCommitted(batch.Count);
                hurry = store.Retention.Step();
                retention = store.Retention.Status;
                if (batch.Count > 0)
                {
                    NoteRecovery(batch[^1].Time);
                }
            }
            catch (Exception error)
            {
                // Whatever went wrong, the batch is still queued and the next store starts from what the file holds.
                var startsAnew = Recover(error);
                finished |= closing && !startsAnew;
                Thread.Sleep(finished || startsAnew ? TimeSpan.Zero : RetryInterval);
            }
        }

        store?.Dispose();
    }

    private void NoteRecovery(DateTimeOffset at)
    {
        if (failure is not null)
        {
            failure = null;
            log.LogInformation("The journal is being written again.");
        }

        var (_, dropped, longestWait) = queue.Status();
        if (dropped > droppedOnRecord && longestWait < RetryInterval)
        {
            Note(at, "RecordsDropped", $"{dropped - droppedOnRecord} entries were dropped, because the journal's queue was full.");
            Volatile.Write(ref droppedOnRecord, dropped);
        }
    }

    /// <returns>Whether a damaged file was set aside, so that a new one can be made at once.</returns>
    private bool Recover(Exception error)
    {
        store?.Dispose();
        store = null;
        if (JournalFile.IsDamage(error) && JournalFile.TrySetAside(Path, time.GetUtcNow()) is { } kept)
        {
            Note(time.GetUtcNow(), "JournalDamaged", $"The journal was damaged. It is kept as {kept}, and a new one was started.");
            return true;
        }

        var problem = $"The journal {Path} cannot be written: {error.Message.TrimEnd('.')}. Records wait in memory until that is full. Check the disk's free space and permissions.";
        if (problem != failure)
        {
            log.LogError("{Problem}", problem);
        }

        failure = problem;
        return false;
    }

    private void Note(DateTimeOffset at, string code, string message)
    {
        log.LogWarning("{Message}", message);
        queue.TryAdd(new JournalEvent(at, null, "Journal", "High", code, message));
    }
}
