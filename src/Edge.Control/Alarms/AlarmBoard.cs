using Edge.Estimators.State;

namespace Edge.Control.Alarms;

/// <summary>An alarm that was raised, or that cleared.</summary>
public readonly record struct AlarmChange(AlarmKind Kind, bool Raised);

/// <summary>Turns conditions that come and go into alarms that do not chatter.</summary>
public sealed class AlarmBoard : IPersistent
{
    private readonly List<Entry> _entries = [];
    private readonly List<AlarmChange> _changes = [];

    /// <summary>What the last <see cref="Advance"/> raised and cleared.</summary>
    public IReadOnlyList<AlarmChange> Changes => _changes;

    public IEnumerable<AlarmKind> Active => _entries.Where(entry => entry.Raised).Select(entry => entry.Kind);

    /// <summary>A standing alarm that asks for maintenance.</summary>
    public AlarmKind? Maintenance => _entries.Find(entry => entry.Raised && entry.Kind.NeedsMaintenance)?.Kind;

    /// <summary>Says that a condition stands in this sample.</summary>
    public void Observe(AlarmKind condition)
    {
        foreach (var entry in _entries)
        {
            if (entry.Kind.Code == condition.Code)
            {
                entry.Seen = condition;
                return;
            }
        }

        _entries.Add(new Entry { Kind = condition, Seen = condition, IsNew = true });
    }

    /// <summary>Closes the sample. A condition that was not observed since the last call is gone.</summary>
    public void Advance(TimeSpan elapsed)
    {
        _changes.Clear();
        foreach (var entry in _entries)
        {
            if (entry.Advance(elapsed))
            {
                _changes.Add(new AlarmChange(entry.Kind, entry.Raised));
            }
        }

        _entries.RemoveAll(entry => !entry.Raised && !entry.Stands);
    }

    /// <summary>Closes a sample in which nothing could be judged: no alarm comes or goes.</summary>
    public void Skip() => _changes.Clear();

    public void Persist(StateArchive archive)
    {
        var count = _entries.Count;
        archive.Value("count", ref count);
        for (var i = 0; i < count; i++)
        {
            if (i == _entries.Count)
            {
                _entries.Add(new Entry { Kind = new AlarmKind("", AlarmPriority.Low, "", "") });
            }

            archive.Part($"alarm{i}", _entries[i]);
        }
    }

    private sealed class Entry : IPersistent
    {
        private bool _raised;
        private bool _stands = true;

        // How long the condition has stood, or has been gone.
        private TimeSpan _since;

        public required AlarmKind Kind { get; set; }

        public AlarmKind? Seen { get; set; }

        public bool IsNew { get; set; }

        public bool Raised => _raised;

        public bool Stands => _stands;

        public bool Advance(TimeSpan elapsed)
        {
            var (seen, stands) = (Seen, Seen is not null);
            _since = stands == _stands && !IsNew ? _since + elapsed : TimeSpan.Zero;
            (_stands, Seen, IsNew) = (stands, null, false);
            if (seen is null)
            {
                var clears = _raised && _since >= Kind.OffDelay;
                _raised &= !clears;
                return clears;
            }

            // An alarm that grows worse is announced again. One that eases keeps its words until it clears.
            var announces = _raised ? seen.Priority > Kind.Priority : _since >= seen.OnDelay;
            Kind = _raised && seen.Priority < Kind.Priority ? Kind : seen;
            _raised |= announces;
            return announces;
        }

        public void Persist(StateArchive archive)
        {
            var (code, priority, cause, action) = Kind;
            var (onDelay, offDelay, maintenance) = (Kind.OnDelay, Kind.OffDelay, Kind.NeedsMaintenance);
            archive.Value("code", ref code);
            archive.Choice("priority", ref priority);
            archive.Value("cause", ref cause);
            archive.Value("action", ref action);
            archive.Value("onDelay", ref onDelay);
            archive.Value("offDelay", ref offDelay);
            archive.Value("maintenance", ref maintenance);
            archive.Value("raised", ref _raised);
            archive.Value("stands", ref _stands);
            archive.Value("since", ref _since);
            Kind = new AlarmKind(code, priority, cause, action) { OnDelay = onDelay, OffDelay = offDelay, NeedsMaintenance = maintenance };
        }
    }
}
