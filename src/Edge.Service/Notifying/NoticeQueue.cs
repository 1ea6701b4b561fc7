using System.Threading.Channels;
using Edge.Control.Alarms;
using Edge.Historian.Exports;

namespace Edge.Service.Notifying;

/// <summary>What one receiver has yet to get. Callers touch memory alone, and a task of its own keeps the file up to date.</summary>
internal sealed class NoticeQueue : IAsyncDisposable
{
    public const int Capacity = 5000;

    private static readonly TimeSpan CloseLimit = TimeSpan.FromSeconds(5);

    private readonly string _path;
    private readonly TimeProvider _time;
    private readonly Lock _gate = new();
    private readonly List<Notice> _waiting = [];
    private readonly Dictionary<(string? Loop, string Code), Notice> _latest = [];
    private readonly Channel<bool> _changed = Channel.CreateBounded<bool>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropWrite });
    private readonly Task _keeping;
    private volatile string? _problem;
    private IReadOnlyList<Notice> _inherited = [];
    private string? _loss;
    private bool _loaded;

    public NoticeQueue(string path, TimeProvider time)
    {
        (_path, _time) = (path, time);
        _keeping = Task.Run(KeepAsync);
    }

    /// <summary>Why the queue would not survive a restart; null when it would.</summary>
    public string? Problem => _problem;

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<Notice> Waiting => Locked(() => _waiting.ToList());

    /// <summary>The alarms that an earlier run told as raised, and of which this one has told nothing.</summary>
    public IReadOnlyList<Notice> Inherited => Locked(() => _latest.Values.Intersect(_inherited).ToList());

    /// <summary>Says once that the stored queue could not be used.</summary>
    public string? TakeLoss() => Interlocked.Exchange(ref _loss, null);

    public void Add(Notice notice)
    {
        lock (_gate)
        {
            _latest[(notice.Loop, notice.Code)] = notice;
            _waiting.Add(notice);
            if (_waiting.Count > Capacity)
            {
                var (first, last) = (_waiting[0].Time, _waiting[Capacity / 2].Time);
                _waiting.RemoveRange(0, Capacity / 2);
                var loss = $"More than {Capacity} notices were waiting, so those up to {Spell.Time(last.UtcDateTime)} were dropped. The journal has every alarm.";
                _waiting[0] = Notice.Of("notices-lost", Notice.Raised, AlarmPriority.Medium, null, first, loss);
            }
        }

        Save();
    }

    public void Remove(IReadOnlyList<Notice> delivered)
    {
        var ids = delivered.Select(notice => notice.Id).ToHashSet();
        Locked(() => _waiting.RemoveAll(notice => ids.Contains(notice.Id)));
        Save();
    }

    /// <summary>Notes that some recipients have these notices, so that not even a restart sends them again.</summary>
    public void Serve(IReadOnlyList<Notice> notices, IReadOnlyList<string> recipients)
    {
        if (recipients.Count == 0)
        {
            return;
        }

        var ids = notices.Select(notice => notice.Id).ToHashSet();
        lock (_gate)
        {
            foreach (var (index, notice) in _waiting.Index().Where(entry => ids.Contains(entry.Item.Id)).ToList())
            {
                _waiting[index] = notice with { Served = [.. recipients.Union(notice.Served ?? [])] };
            }
        }

        Save();
    }

    /// <summary>Asks for the file to be written, without waiting for it.</summary>
    public void Save() => _changed.Writer.TryWrite(true);

    /// <summary>Writes the file a last time, unless the disk hangs.</summary>
    public async ValueTask DisposeAsync()
    {
        if (Problem is not null)
        {
            Save();
        }

        _changed.Writer.TryComplete();
        await _keeping.WaitAsync(CloseLimit, _time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private T Locked<T>(Func<T> use)
    {
        lock (_gate)
        {
            return use();
        }
    }

    private async Task KeepAsync()
    {
        Keep(write: false);
        await foreach (var _ in _changed.Reader.ReadAllAsync())
        {
            Keep(write: true);
        }
    }

    /// <summary>A file that could not be read is never overwritten.</summary>
    private void Keep(bool write)
    {
        try
        {
            _loaded = _loaded || Load();
            if (write)
            {
                Locked(() => new QueueFile(QueueFile.CurrentVersion, Waiting, [.. _latest.Values.Where(notice => notice.State == Notice.Raised)])).Write(_path);
            }

            _problem = null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _problem = $"The queue of notifications {_path} cannot be {(_loaded ? "written" : "read")}: {error.Message}";
        }
    }

    private bool Load()
    {
        QueueFile? stored;
        try
        {
            stored = QueueFile.Read(_path);
        }
        catch (InvalidDataException error)
        {
            var kept = Enumerable.Range(1, int.MaxValue).Select(n => $"{_path}.set-aside-{n}").First(name => !Path.Exists(name));
            File.Move(_path, kept);
            (stored, _loss) = (null, $"{error.Message} It is kept as {kept}, and what it held is not sent.");
        }

        lock (_gate)
        {
            _waiting.InsertRange(0, stored?.Waiting ?? []);
            _inherited = stored?.Standing ?? [];
            foreach (var notice in _inherited)
            {
                _latest.TryAdd((notice.Loop, notice.Code), notice);
            }
        }

        return true;
    }
}
