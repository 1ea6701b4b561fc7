namespace Edge.Simulator.Plc;

/// <summary>The PLC's side of the contract with Edge for one loop: permit, watchdog, fallback, probe cleaning and wash.</summary>
internal sealed class LoopProgram
{
    private const int WatchdogPeriods = 3;
    private const int RinseMinutes = 3;

    private readonly UnitTags _tags;
    private readonly Watchdog _watchdog;
    private readonly DailyWindow _cleaning;
    private readonly DailyWindow _rinse;
    private readonly DailyWindow? _washWindow;
    private readonly List<Setpoint> _setpoints = [];
    private readonly Tag _permit, _heartbeat, _inRemote, _hold;
    private readonly Tag? _wash;

    public LoopProgram(UnitTags tags, TimeSpan samplePeriod, DailyWindow cleaning, DailyWindow? wash)
    {
        (_tags, _cleaning, _rinse, _washWindow) = (tags, cleaning, cleaning with { Minutes = RinseMinutes }, wash);
        _watchdog = new Watchdog(WatchdogPeriods * samplePeriod);
        _permit = tags.Add("Permit", TagType.Boolean, null, "True while the operator lets Edge control.");
        _heartbeat = tags.AddHeartbeatAndStatus();
        _inRemote = tags.Add("InRemote", TagType.Boolean, null, "True while the PLC uses Edge's setpoint, and false while it uses its own.");
        _hold = tags.Add("Hold", TagType.Boolean, null, "True while the outlet probes are being cleaned.");
        _wash = wash is null ? null : tags.Add("Wash", TagType.Boolean, null, "True during a backwash.");
    }

    public IReadOnlyList<Setpoint> Setpoints => _setpoints;

    public bool PermitWithdrawn { get; set; }

    public bool Washing => _wash is { IsOn: true };

    /// <summary>The first minutes of a cleaning. The rest of it lets the probes recover.</summary>
    public bool Rinsing { get; private set; }

    /// <param name="folder">Empty, or a folder of the unit with its dot: <c>Tank5.</c></param>
    /// <param name="local">The PLC's own control. It may read probes, and never the true state.</param>
    public Setpoint AddSetpoint(string folder, string unit, string what, SetpointLimits limits, Func<double> local)
    {
        var remote = _tags.Add(folder + "Remote", TagType.Float, unit, $"{what} that Edge asks for. The PLC clamps it to between {limits.Min} and {limits.Max}.", writable: true);
        var applied = _tags.Add(folder + "Applied", TagType.Float, unit, $"{what} that the PLC uses.");
        _setpoints.Add(new Setpoint(remote, applied, limits, local));
        return _setpoints[^1];
    }

    /// <summary>Chooses the setpoints for the coming span.</summary>
    public void Scan(TimeSpan span)
    {
        _inRemote.IsOn = _watchdog.Scan(_heartbeat.Value, span) && _permit.IsOn;
        foreach (var setpoint in _setpoints)
        {
            if (_inRemote.IsOn)
            {
                setpoint.FollowRemote();
            }
            else if (!Washing)
            {
                setpoint.FollowLocal(span);
            }

            if (!_permit.IsOn)
            {
                setpoint.CopyToRemote();
            }

            setpoint.Apply(Washing);
        }
    }

    /// <summary>Follows the operator and the time of day.</summary>
    public void Sequence(DateTimeOffset now)
    {
        _permit.IsOn = !PermitWithdrawn;
        _inRemote.IsOn &= _permit.IsOn;
        _hold.IsOn = _cleaning.Contains(now);
        Rinsing = _rinse.Contains(now);
        _wash?.IsOn = _washWindow!.Contains(now);
        foreach (var setpoint in _setpoints)
        {
            setpoint.Apply(Washing);
        }
    }

    /// <summary>After a stop, whatever was written meanwhile is of unknown age, so the PLC starts on its own control.</summary>
    public void Resume()
    {
        _watchdog.Trip(_heartbeat.Value);
        _inRemote.IsOn = false;
        _setpoints.ForEach(setpoint => setpoint.CopyToRemote());
    }
}
