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
    public void Observe(AlarmKind condition) => Observe(condition, byLaw: false);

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

    /// <summary>The standing alarm of that code, if there is one.</summary>
    internal AlarmKind? Standing(string code)
    {
        foreach (var entry in _entries)
        {
            if (entry.Raised && entry.Kind.Code == code)
            {
                return entry.Kind;
            }
        }

        return null;
    }

    internal void ObserveIf(AlarmKind? condition)
    {
        if (condition is not null)
        {
            Observe(condition);
        }
    }

    internal void Observe(AlarmKind condition, bool byLaw)
    {
        foreach (var entry in _entries)
        {
            if (entry.Kind.Code == condition.Code)
            {
                (entry.Seen, entry.ByLaw) = (condition, byLaw);
                return;
            }
        }

        _entries.Add(new Entry { Kind = condition, Seen = condition, IsNew = true, ByLaw = byLaw });
    }

    /// <summary>Says that nobody could look at this condition in this sample. Its alarm then neither comes nor goes.</summary>
    internal void Keep(string code)
    {
        foreach (var entry in _entries)
        {
            entry.IsKept |= entry.Kind.Code == code;
        }
    }

    /// <summary>The same for every condition that the law has raised.</summary>
    internal void KeepTheLaws()
    {
        foreach (var entry in _entries)
        {
            entry.IsKept |= entry.ByLaw;
        }
    }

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

        public bool ByLaw { get; set; }

        public bool IsKept { get; set; }

        public bool Raised => _raised;

        public bool Stands => _stands;

        public bool Advance(TimeSpan elapsed)
        {
            var (seen, stands) = (Seen, Seen is not null);
            (var kept, IsKept) = (IsKept, false);
            if (kept && !stands)
            {
                return false;
            }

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
            var byLaw = ByLaw;
            archive.Value("byLaw", ref byLaw);
            ByLaw = byLaw;
            archive.Value("raised", ref _raised);
            archive.Value("stands", ref _stands);
            archive.Value("since", ref _since);
            Kind = new AlarmKind(code, priority, cause, action) { OnDelay = onDelay, OffDelay = offDelay, NeedsMaintenance = maintenance };
        }
    }
}
