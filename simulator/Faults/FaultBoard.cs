namespace Edge.Simulator.Faults;

/// <summary>A fault with its place in plant time.</summary>
/// <param name="Id">For <see cref="FaultBoard.Clear"/>.</param>
/// <param name="End">Null when it lasts until it is cleared.</param>
public sealed record ScheduledFault(int Id, Fault Fault, DateTimeOffset Start, DateTimeOffset? End);

/// <summary>The faults that are to come, and those that are under way. Safe to call from any thread.</summary>
public sealed class FaultBoard
{
    private readonly Lock _lock = new();
    private readonly FaultEffects _effects;
    private readonly List<(int Id, Fault Fault)> _injected = [];
    private readonly List<ScheduledFault> _scheduled = [];
    private ScheduledFault[] _active = [];
    private int _lastId;

    internal FaultBoard(FaultEffects effects, DateTimeOffset start, IEnumerable<Fault> faults)
    {
        _effects = effects;
        foreach (var fault in faults)
        {
            Inject(fault);
        }

        Admit(start);
    }

    /// <summary>Some faults, each with a title for a button. Each ends by itself, and lasts long enough to show what Edge does.</summary>
    public static IReadOnlyList<(string Title, Fault Fault)> Examples { get; } =
    [
        ("Stick the ammonium probe", Fault.Parse("stick:Aeration.AmmoniumOut,for=3h")),
        ("Let the ammonium probe drift", Fault.Parse("drift:Aeration.AmmoniumOut,for=12h,size=0.3")),
        ("Spike the nitrite probe", Fault.Parse("spike:Denitrifier.NitriteOut")),
        ("Fail the inlet nitrate probe", Fault.Parse("bad:Denitrifier.NitrateIn,for=1h")),
        ("Fail the methanol pump", Fault.Parse("pump:Denitrifier,for=1h")),
        ("Refuse writes", Fault.Parse("refuse-writes,for=30m")),
        ("Withdraw the permits", Fault.Parse("withdraw-permit,for=1h")),
        ("Stop the PLC", Fault.Parse("stop,for=30m")),
        ("Restart the PLC", Fault.Parse("restart")),
        ("Cut the link", Fault.Parse("cut-link,for=30m")),
        ("Kill the ammonium probe quietly", Fault.Parse("dead:Aeration.AmmoniumOut,for=2d")),
    ];

    /// <summary>The faults under way at the plant's present time.</summary>
    public IReadOnlyList<ScheduledFault> Active => Volatile.Read(ref _active);

    /// <summary>The tags or process units that a kind of fault can strike. Empty when it strikes the whole PLC.</summary>
    public IReadOnlyList<string> Targets(FaultKind kind) => _effects.Targets(kind);

    /// <summary>The fault's time counts from the end of the plant's next tick, so that a client sees even the shortest.</summary>
    /// <returns>Its id.</returns>
    /// <exception cref="InvalidDataException">The message says what would be right.</exception>
    public int Inject(Fault fault)
    {
        if (Problem(fault) is { } problem)
        {
            throw new InvalidDataException($"The fault '{fault}' {problem}");
        }

        lock (_lock)
        {
            _injected.Add((++_lastId, fault));
            return _lastId;
        }
    }

    /// <summary>Ends a fault, or cancels one that has yet to begin, from the plant's next tick.</summary>
    /// <returns>False when it is already over.</returns>
    public bool Clear(int id)
    {
        lock (_lock)
        {
            return _injected.RemoveAll(entry => entry.Id == id) + _scheduled.RemoveAll(entry => entry.Id == id) > 0;
        }
    }

    public void ClearAll()
    {
        lock (_lock)
        {
            _injected.Clear();
            _scheduled.Clear();
        }
    }

    internal void Admit(DateTimeOffset origin)
    {
        lock (_lock)
        {
            foreach (var (id, fault) in _injected)
            {
                _scheduled.Add(new ScheduledFault(id, fault, origin + fault.At, origin + fault.At + (fault.For ?? fault.Kind.DefaultDuration)));
            }

            _injected.Clear();
        }
    }

    internal void Update(DateTimeOffset now)
    {
        lock (_lock)
        {
            if (_scheduled.Count > 0 || _active.Length > 0)
            {
                Refresh(now);
            }
        }
    }

    private void Refresh(DateTimeOffset now)
    {
        _scheduled.RemoveAll(entry => entry.End <= now);
        var wasQuiet = _active.Length == 0;
        Volatile.Write(ref _active, [.. _scheduled.Where(entry => entry.Start <= now)]);
        if (!wasQuiet || _active.Length > 0)
        {
            _effects.Apply(_active, now);
        }
    }

    private string? Problem(Fault fault)
    {
        var targets = Targets(fault.Kind);
        return fault switch
        {
            { Target: null, Kind.OnProbe: true } => $"needs a probe, as in {fault.Kind}:{targets[0]}. The probes are: {string.Join(", ", targets)}.",
            { Target: not null } when targets.Count == 0 => "strikes the whole PLC, and takes no target.",
            { Target: { } target } when !targets.Contains(target) => $"has an unknown target. Use one of: {string.Join(", ", targets)}.",
            { Size: not null, Kind.Sizes: null } =>
                $"takes no size. These have one: {string.Join(", ", FaultKind.All.Where(kind => kind.Sizes is not null))}.",
            { Size: { } size, Kind.Sizes: var (min, max) } when !(size >= min && size <= max) => $"needs a size between {min} and {max}.",
            _ when fault.At < TimeSpan.Zero => "cannot begin in the past.",
            _ when fault.For <= TimeSpan.Zero => "must last for some time. Leave the length out for a fault that does not end.",
            _ => null,
        };
    }
}
