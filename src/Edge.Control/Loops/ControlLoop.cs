using System.Text.Json.Nodes;
using Edge.Control.Alarms;
using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Trials;
using Edge.Estimators.State;
using NodaTime;

namespace Edge.Control.Loops;

/// <summary>
/// One loop's cycle. It touches neither files, network nor clock, so the same readings always give the same setpoints.
/// Fill <see cref="Readings"/>, then call <see cref="Step"/>, <see cref="Confirm"/> and <see cref="Finish"/> around the writes,
/// or <see cref="Run"/> where no write can fail.
/// </summary>
public sealed class ControlLoop : IPersistent
{
    private static readonly TimeSpan MarkEvery = TimeSpan.FromHours(6);

    private readonly InputSet _inputs;
    private readonly InputSet _zoneInputs;
    private readonly LoopOutput[] _outputs;
    private readonly ContainedLaw _law;
    private readonly Supervisor _supervisor;
    private readonly LawSetup _setup;
    private readonly DateTimeZone _zone;
    private readonly bool _controls;
    private readonly TimeSpan _markOffset;
    private readonly LoopInput? _outlet;
    private readonly TargetLog? _targetLog;
    private LawClock _clock;
    private TimeSpan _heldFor;
    private TimeSpan _elapsed;

    // Of the present sample.
    private bool _inService = true;
    private bool _lawSaw;

    /// <exception cref="LawDesignException">The options break a rule, or no law can be made from them.</exception>
    public ControlLoop(string name, LoopOptions options)
        : this(name, options, LoopTypes.Find(options.Type)?.For(options.Inputs.Keys) ?? throw new LawDesignException("Type", $"is '{options.Type}', which is no loop type."))
    {
    }

    internal ControlLoop(string name, LoopOptions options, LoopType type)
    {
        if (LoopRules.Problems(type, options).FirstOrDefault() is { } problem)
        {
            throw new LawDesignException(problem.Key, problem.Problem);
        }

        (Name, Options, Type) = (name, options, type);
        var period = options.SamplePeriod;
        var roles = options.Inputs.Keys.Order().ToArray();
        var main = options.Output ?? new OutputOptions();
        _inputs = new InputSet([.. roles.Select(role => new LoopInput(role, LoopRules.Spec(type, role)!, options.Inputs[role], period, options.Target))]);
        _zoneInputs = new InputSet([.. options.ZoneInputs.Select(input => input.Create(period))]);
        AllInputs = [.. _inputs.All, .. _zoneInputs.All];
        _outputs = type.OutputKind is not { } kind ? [] :
        [
            new LoopOutput("", kind, main, period),
            .. options.Zones.OrderBy(zone => zone.Key, StringComparer.Ordinal).Select(zone => new LoopOutput(zone.Key, kind, zone.Value.Over(main), period)),
            .. options.Recycle is { } recycle ? [new LoopOutput(RecycleOptions.Zone, OutputKind.Recycle, recycle.AsOutput(), period)] : Array.Empty<LoopOutput>(),
        ];
        _setup = new LawSetup(
            options.Tuning ?? type.CreateTuning(), period, roles.Select(InputSet.SeenAs).ToHashSet(),
            [.. _outputs.Select(output => output.Range)])
        {
            Name = name,
            Model = options.ModelText,
            Units = _inputs.All.ToDictionary(input => input.Role, input => input.Unit),
            ZoneInputs = [.. options.ZoneInputs],
        };
        SoftSensor = type.CreateSoftSensor(_setup, AllInputs, _outputs);
        _law = new ContainedLaw(() => type.CreateLaw(_setup), _outputs.Length, SoftSensor?.Estimates.Count ?? 0);
        Estimates = [.. _law.Law.Estimates, .. SoftSensor?.Estimates ?? []];
        _zone = DateTimeZoneProviders.Tzdb.GetZoneOrNull(options.TimeZone ?? "UTC") ?? throw new LawDesignException("TimeZone", $"is '{options.TimeZone}', which is no IANA time zone.");
        _markOffset = MarkEvery * (StableHash.Share(name) / 2);
        _controls = options.Mode == LoopMode.Active && _outputs.Length > 0;
        _supervisor = new Supervisor(options.Mode == LoopMode.Active, _outputs.Length > 0, period) { Advises = options.Mode == LoopMode.Advisory };
        Trial = options.Trial is null ? null : new Trial(name, options);
        Readings = new LoopReadings(roles, _outputs.Length, ZoneInputs.Count, options.Handshake.InService is not null);
        _targetLog = roles.Contains(Role.Target) ? new TargetLog() : null;
        _outlet = Array.Find(_inputs.All, input => InputSet.SeenAs(input.Role) == InputSet.SeenAs(type.Controlled));
        var guarded = new GuardSetup(_inputs.All, _outlet, _outputs, period, options.LimitsInForce)
        {
            Witnesses = [.. SoftSensor?.Witnesses ?? []],
            Controls = _controls,
            IsOnRecord = options.IsOnRecord,
        };
        Guard = options.Unguarded ? null : new LoopGuard(type.CreateGuard(_setup), guarded);
    }

    public string Name { get; }

    public LoopOptions Options { get; }

    public LoopType Type { get; }

    public LoopReadings Readings { get; }

    public IReadOnlyList<LoopInput> Inputs => _inputs.All;

    /// <summary>The main output, then each zone in the order of their names, then the recycle. Empty for a loop that only estimates.</summary>
    public IReadOnlyList<LoopOutput> Outputs => _outputs;

    public IReadOnlyList<EstimateInfo> Estimates { get; }

    /// <summary>What the law made of this sample, in internal units. Empty when it did not run.</summary>
    public LawOutput Result => _law.Output;

    /// <summary>mg N/L.</summary>
    public double Target { get; private set; } = double.NaN;

    public AlarmBoard Alarms { get; } = new();

    public LoopState State => _supervisor.State;

    /// <summary>After <see cref="Step"/> it presumes that writes fare as they did last time; after <see cref="Finish"/> it is final.</summary>
    public LoopStatus Status => _supervisor.Status;

    public string Reason => !Requests && (State, Status) is (LoopState.Tracking, LoopStatus.Normal) ? Trial.PlantsTurn : _supervisor.Reason;

    /// <summary>Whether this sample's setpoints are to be written.</summary>
    public bool WritesSetpoint => _supervisor.WritesSetpoint;

    /// <summary>Whether they were written and accepted. Valid after <see cref="Confirm"/>.</summary>
    public bool SetpointAccepted => _supervisor.SetpointAccepted;

    /// <summary>The cycle's stamp, set with the readings. It can step. Left unset, the loop's own clock stands for it, from a midnight.</summary>
    internal DateTimeOffset Time
    {
        get => field == default ? DateTimeOffset.UnixEpoch + _clock.Loop : field;
        set;
    }

    /// <summary>Whether the previous setpoint stands in the PLC, as far as the loop knows.</summary>
    internal bool InControl => _supervisor.InControl;

    /// <summary>Whether this cycle ended on a state that a failed calculation would go back to. A replay can start from such a state alone.</summary>
    internal bool IsAtMark { get; private set; }

    /// <summary>The zones' own meters and probes, in the order of the zones' names.</summary>
    internal IReadOnlyList<LoopInput> ZoneInputs => _zoneInputs.All;

    /// <summary><see cref="Inputs"/>, then <see cref="ZoneInputs"/>.</summary>
    internal IReadOnlyList<LoopInput> AllInputs { get; }

    internal ISoftSensor? SoftSensor { get; }

    internal Trial? Trial { get; }

    /// <summary>Null only in tests.</summary>
    internal LoopGuard? Guard { get; }

    /// <summary>What is written to Handshake:Request.</summary>
    internal bool Requests => Trial?.Requests ?? true;

    private AlarmKind? Maintenance => (_inputs.GivenUp ?? _zoneInputs.GivenUp)?.Alarm ?? Alarms.Maintenance;

    public IEnumerable<string> Warnings() => Type.Warnings(_setup).Concat(TrialRules.Warnings(Type, Options));

    public IReadOnlyList<Curve> Curves() => _law.Law.Curves();

    /// <summary>A whole cycle in which every write is accepted.</summary>
    public void Run(TimeSpan elapsed)
    {
        Step(elapsed);
        Confirm(setpointsAccepted: true);
        Finish(heartbeatAccepted: true);
    }

    /// <param name="elapsed">Plant time since the previous cycle; one sample period at the first.</param>
    public void Step(TimeSpan elapsed)
    {
        var live = Readings.Link == LinkState.Up;
        var (permit, hold, wash) = (live && IsTrue(Readings.Permit), live && IsTrue(Readings.Hold), live && IsTrue(Readings.Wash));
        _inService = live && Readings.InService.IsNumber ? IsTrue(Readings.InService) : _inService;
        _elapsed = elapsed;
        _clock.Advance(elapsed, _inService);
        Trial?.Step(Time);
        _heldFor = (hold || wash) && _inService ? _heldFor + Gap.Watched(elapsed, Options.SamplePeriod) : live ? TimeSpan.Zero : _heldFor;

        // Out of service, every probe is set aside as during a wash.
        _inputs.Update(Readings.All, elapsed, !live, hold, wash || !_inService);
        _zoneInputs.Update(Readings.OfZones, elapsed, !live, hold, wash || !_inService);
        ObserveOutputs(live, wash, elapsed);
        Target = _inputs.MovingTarget ?? Options.Target ?? Type.DefaultTarget;
        _inputs.Correct(new ProbeCycle(Time, elapsed, hold || !_inService, wash, _supervisor.InControl, Target), Readings.Lab);
        if (_inService)
        {
            var cycle = new GuardCycle(Time, _clock.Law, elapsed, Target, wash, _supervisor.InControl);
            Guard?.Observe(cycle);
            SoftSensor?.Observe(cycle, Guard);
            if (Guard is { TakesBack: true })
            {
                Guard.TakeBack(_law.Law, _law.Create);
                _law.MarkSound();
            }

        }

        _law.Output.Clear();
        _lawSaw = false;
        var fault = live ? HandshakeFault() ?? (_inService ? _inputs.Lost?.Alarm : null) : null;
        if (live && fault is null && _inService)
        {
            fault = Compute(permit, hold, wash);
        }

        if (live && _inService)
        {
            SoftSensor?.Publish(_law.Output);
        }

        _targetLog?.Observe(Target, _law.Output);
        var followed = !_inService || Array.TrueForAll(_outputs, output => output.IsFollowed);
        var failure = live ? fault?.Cause : Readings.Link == LinkState.Lost ? Faults.LinkLost : Faults.PlcStopped;
        var concern = Guard?.Concern ?? Alarms.Standing(GuardAlarms.HighCode)?.Cause;
        var fallback = _inputs.OnFallback?.Alarm.Cause ?? concern ?? _law.Output.Fallback ?? (followed ? null : Faults.NotFollowed.Cause);
        var hasSetpoint = Array.TrueForAll(_outputs, output => double.IsFinite(output.Setpoint));
        _supervisor.Decide(new Situation(failure, permit, hold, wash, hasSetpoint, fallback) { OutOfService = !_inService }, Maintenance);
        if (live)
        {
            Alarms.ObserveIf(fault);
            Alarms.ObserveIf(permit && !Requests ? TrialAlarms.RequestIgnored : null);
            Alarms.ObserveIf(Trial is { IsSkipped: true } ? TrialAlarms.Skipped : null);
            Alarms.ObserveIf(followed ? null : Faults.NotFollowed);
        }
    }

    /// <returns>Whether the heartbeat is to be written.</returns>
    public bool Confirm(bool setpointsAccepted)
    {
        if (Has(Stall.BeforeSetpoint | Stall.BeforeHeartbeat))
        {
            _supervisor.Withhold(setpointToo: Has(Stall.BeforeSetpoint));
        }

        _supervisor.Confirm(setpointsAccepted);
        return _supervisor.Beats;
    }

    public void Finish(bool heartbeatAccepted)
    {
        _supervisor.Finish(heartbeatAccepted);
        foreach (var output in _outputs)
        {
            output.Close(stands: _supervisor.InControl || !_controls);
        }

        // A lost link is one alarm of the PLC's, and says nothing of this loop's own troubles.
        if (Readings.Link == LinkState.Up)
        {
            Alarms.ObserveIf(Faults.Quoting(_supervisor.Refusal, Readings.Refusal));
            Alarms.ObserveIf(Readings.Rival == Rival.Beside ? Faults.RivalBeside : null);
            ReportProcess();
            Alarms.Advance(_elapsed);
        }
        else
        {
            Alarms.Skip();
        }

        _supervisor.Describe(Maintenance);
        IsAtMark = MarksUntil(_clock.Loop) > MarksUntil(_clock.Loop - _elapsed) || Trial is { Rescheduled: true };
        if (IsAtMark)
        {
            _law.MarkSound();
            Guard?.KeepLessons(_law.Law, _clock.Law);
        }
    }

    /// <summary>Makes the next setpoint a takeover, as it must be after a restart.</summary>
    public void Release() => _supervisor.Release();

    /// <summary>The place among <see cref="Readings"/> of one of <see cref="AllInputs"/>.</summary>
    internal ref Reading ReadingOf(LoopInput input) =>
        ref input.Zone.Length == 0 ? ref Readings[input.Role] : ref Readings.OfZones[Array.IndexOf(_zoneInputs.All, input)];

    internal IEnumerable<AbsentEstimate> Absent() => Type.Absent(_setup);

    /// <summary>Once, after the law has had to start afresh: the loop's state with the memory that was given up.</summary>
    internal JsonObject? TakeAbandoned()
    {
        if (_law.Abandoned is not { } memory)
        {
            return null;
        }

        var state = StateArchive.Save(this);
        (state["control"]!["law"], _law.Abandoned) = (memory, null);
        return state;
    }

    public void Persist(StateArchive archive)
    {
        _clock.Persist(archive);
        archive.Value("inService", ref _inService);
        archive.Value("heldFor", ref _heldFor);
        archive.Part("inputs", _inputs);
        archive.Part("zoneInputs", ZoneInputs.Count > 0 ? _zoneInputs : null);
        archive.Part("softSensor", SoftSensor);
        archive.Part("supervisor", _supervisor);
        archive.Part("alarms", Alarms);
        archive.Part("control", _law);
        archive.Part("guard", Guard);
        archive.Part("target", _targetLog);
        archive.Part(Trial.Part, Trial);
        foreach (var output in _outputs)
        {
            var key = Options.KeyOf(output.Zone);
            archive.Learned($"output:{output.Zone}", output, $"the last setpoint of {key}", key);
        }
    }

    private static bool IsTrue(Reading flag) => flag.IsNumber && flag.Value != 0;

    private long MarksUntil(TimeSpan clock) => (clock + _markOffset).Ticks / MarkEvery.Ticks;

    private bool Has(Stall stall) => (Readings.Stall & stall) != 0;

    private void ObserveOutputs(bool live, bool wash, TimeSpan elapsed)
    {
        // Without the Wash tag, a zero cannot be told from the interlock's.
        double Applied(int output) => live && Readings.Wash.IsNumber && Readings.Applied[output].IsNumber ? Readings.Applied[output].Value : double.NaN;
        _supervisor.Begin(elapsed, lostSight: Has(Stall.BeforeReadings));
        for (var i = 0; i < _outputs.Length; i++)
        {
            _outputs[i].Observe(Applied(i), wash, _supervisor.InControl, elapsed);
        }
    }

    /// <summary>An alarm ends only when its condition is seen to be gone, or when the unit is taken out of service.</summary>
    private void ReportProcess()
    {
        if (!_inService)
        {
            Alarms.ObserveIf(Guard?.SeesFlow() == true ? GuardAlarms.FlowsOutOfService : null);
            return;
        }

        _inputs.Report(Alarms);
        _zoneInputs.Report(Alarms);
        SoftSensor?.Report(Alarms);
        Guard?.Report(Alarms);
        for (var i = 0; i < Result.Conditions.Count; i++)
        {
            Alarms.Observe(Result.Conditions[i], byLaw: true);
        }

        if (!_lawSaw)
        {
            Alarms.KeepTheLaws();
        }
    }

    private AlarmKind? HandshakeFault() =>
        Readings.Rival == Rival.InCharge ? Faults.RivalInCharge
        : _controls && !Readings.Permit.IsNumber ? Faults.Permit
        : !Readings.InService.IsNumber ? Faults.InService
        : !_inService ? null
        : !Readings.Wash.IsNumber ? Faults.Wash
        : _controls && Array.Exists(_outputs, output => double.IsNaN(output.Applied)) ? Faults.Applied
        : !Readings.Hold.IsNumber ? Faults.Hold
        : _heldFor > Options.Handshake.HoldFor ? Faults.HeldTooLong
        : null;

    private AlarmKind? Compute(bool permit, bool hold, bool wash)
    {
        var blind = _controls && Array.Exists(_outputs, output => double.IsNaN(output.Base));
        var barred = _controls && permit && !blind && !_supervisor.InControl && !Array.TrueForAll(_outputs, output => output.CanTakeOver);
        if (!_inputs.FeedforwardKnown)
        {
            return barred ? Faults.AppliedOutsideLimits : null;
        }

        var input = _law.Input;
        _inputs.Fill(input);
        (input.Elapsed, input.Clock, input.Hold, input.Wash) = (_clock.TakeElapsed(), _clock.Law, hold, wash);
        input.Authority = _supervisor.AuthorityFor(permit, _law.IsSound);
        input.Followed = Array.TrueForAll(_outputs, output => output.IsFollowed);
        (input.Target, input.OwnTurn) = (Target, Requests);
        input.TimeOfDay = (Time.UtcDateTime + _zone.GetUtcOffset(Instant.FromDateTimeOffset(Time)).ToTimeSpan()).TimeOfDay;
        for (var i = 0; i < _outputs.Length; i++)
        {
            var output = _outputs[i];
            input.ZoneOxygen[i] = _zoneInputs.Measured(Role.Oxygen, output.Zone);
            output.Open(shadow: !_controls, _supervisor.InControl && permit);
            (input.Applied[i], input.Low[i], input.High[i]) = (output.Base * output.Factor, output.Low * output.Factor, output.High * output.Factor);
        }

        Guard?.Withhold(input);
        if (!_law.Step() || !_law.IsSound)
        {
            return Faults.LawFailed;
        }

        _lawSaw = !hold && !wash && _outlet is null or { Quality: Quality.Good } && Guard?.Found is not ({ IsStill: true } or { IsHigh: true });
        for (var i = 0; i < _outputs.Length && !blind; i++)
        {
            var wanted = _law.Output.Setpoints[i];
            var safe = wash || Guard is null ? wanted : Guard.SafeSide(i, SoftSensor?.Raise(i, wanted) ?? wanted, input);
            _outputs[i].Choose(safe / _outputs[i].Factor, wash);
            if (!wash && safe != wanted)
            {
                _outputs[i].Overrule();
            }
        }

        return barred ? Faults.AppliedOutsideLimits : null;
    }
}
