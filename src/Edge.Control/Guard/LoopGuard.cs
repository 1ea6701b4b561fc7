using Edge.Control.Alarms;
using Edge.Control.Laws;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>
/// Stands on both sides of a law. Before it, the guard decides which inputs to believe; after it, the guard keeps the setpoint
/// on the safe side. It shares no model with the law, so the two do not fail together. docs/methods/guard.md has the method.
/// </summary>
internal sealed class LoopGuard : IPersistent
{
    private const string Bystander = "Edge does not control this unit.";
    private const int BlindHours = 6;

    // What has lasted for two weeks, or comes back on days of every week, is the plant's new normal.
    private const int OddHourWeight = 4;
    private const int MostOddness = OddHourWeight * 14 * Trace.Day;

    private readonly GuardPolicy _policy;
    private readonly LoopInput[] _inputs;
    private readonly LoopInput? _outlet;
    private readonly TimeSpan _period;
    private readonly Predicate<Suspicion> _withholds;
    private readonly string _whileUnsure;
    private readonly string _whileHigh;
    private readonly Suspicion[] _suspicions;
    private readonly Standstill _standstill = new();
    private readonly HighOutlet? _high;
    private readonly LimitWatch? _limits;
    private readonly Lessons _lessons = new();
    private int _calmHours;
    private int _oddness;
    private bool _isOdd;
    private bool _overruled;

    public LoopGuard(GuardPolicy policy, GuardSetup setup)
    {
        var (inputs, outlet) = (setup.Inputs, setup.Outlet);
        (_policy, _inputs, _outlet, _period) = (policy, inputs, outlet, setup.Period);
        _withholds = suspicion => suspicion.Stands && !(setup.IsOnRecord && suspicion.Witness.NeedsUsualDay);
        _whileUnsure = setup.Controls ? policy.WhileUnsure : Bystander;
        _whileHigh = setup.Controls ? policy.WhileHigh : Bystander;
        Diary = new Diary(inputs, setup.Outputs);
        _high = outlet is null ? null : new HighOutlet(InputSet.SeenAs(outlet.Role), policy.OwnHighTest);
        _limits = outlet is null || setup.Limits is { Daily: null, Peak: null } ? null : new LimitWatch(setup.Limits, outlet);
        _suspicions =
        [
            .. from witness in policy.Witnesses.Concat(setup.Witnesses)
               join input in inputs on witness.Role equals InputSet.SeenAs(input.Role)
               select new Suspicion(witness, input, input.Use == InputUse.Auxiliary ? "The loop goes on without it." : _whileUnsure),
        ];
        outlet?.IsTop = IsTopOfRange;
    }

    public Diary Diary { get; }

    public Findings Found { get; private set; }

    /// <summary>Whether a suspicion has begun with this sample, so that what the law has lately learned must be taken back.</summary>
    public bool TakesBack { get; private set; }

    /// <summary>Why the loop is not well; null when the guard has nothing to tell.</summary>
    public string? Concern => FirstSuspicion?.Alarm.Cause ?? (_standstill.IsTold ? NoFlowAlarm.Cause : TellsHigh ? HighAlarm.Cause : null);

    private Suspicion? FirstSuspicion => Array.Find(_suspicions, suspicion => suspicion.Stands);

    /// <summary>Setpoints that were chosen without the outlet probe must not become the usual ones.</summary>
    private bool IsBlind => _outlet?.UnusableFor.TotalHours > BlindHours;

    private bool IsAmiss =>
        FirstSuspicion is not null || IsBlind || _standstill.IsWary || (_isOdd && _oddness < MostOddness);

    private int CalmHoursNext => IsAmiss ? 0 : _calmHours + 1;

    private bool IsToppedOut => _outlet?.Quality == Quality.ToppedOut;

    private bool TellsHigh => _high is { IsTold: true } || IsToppedOut;

    private AlarmKind NoFlowAlarm => field ??= GuardAlarms.NoFlow(_whileUnsure);

    private AlarmKind HighAlarm => field ??= GuardAlarms.High($"{_outlet!.Role}", _whileHigh);

    /// <summary>Takes in a sample, once the inputs have been checked, and marks those that are not believed.</summary>
    public void Observe(in GuardCycle cycle)
    {
        var hourEnded = Diary.CloseHours(cycle.Clock, CalmHoursNext);
        TakesBack = hourEnded && Judge(cycle.Time);

        Diary.Add(cycle, _period);
        _policy.Observe(Diary, cycle.Elapsed, hourEnded);
        if (_standstill.Observe(Diary[Role.WaterFlow], Gap.Watched(cycle.Elapsed, _period).TotalHours))
        {
            // Sludge that has gone without feed has air to spare for days, which slows the rise in its rests.
            Diary.Rests?.Forget(usualToo: true);
            Diary.ForgetLatest();
        }

        foreach (var input in _inputs)
        {
            input.IsSuspect = input.Role == Role.WaterFlow && _standstill.IsTold;
        }

        var (unsure, firm) = (_standstill.IsWary, _standstill.IsWary);
        foreach (var suspicion in _suspicions)
        {
            Acquit(suspicion);
            suspicion.Input.IsSuspect |= _withholds(suspicion);
            var steers = _withholds(suspicion) && suspicion.Input.Use != InputUse.Auxiliary;
            unsure |= steers;
            firm |= steers && !suspicion.IsOnRetrial;
        }

        _limits?.Observe(Diary, hourEnded);
        Found = new Findings(unsure, _standstill.IsStill, IsToppedOut || _high is { IsHigh: true })
        {
            IsRetrying = unsure && !firm,
            LacksFeedback = IsToppedOut || _outlet is { IsSuspect: true },
        };
    }

    /// <summary>Makes the law forget what it has lately learned.</summary>
    public void TakeBack(IControlLaw law, Func<IControlLaw> unlearned) => _lessons.TakeBack(law, unlearned, Diary.Age);

    /// <summary>Call every few hours, so that there is something to go back to.</summary>
    public void KeepLessons(IControlLaw law, TimeSpan clock)
    {
        if (FirstSuspicion is null)
        {
            _lessons.Keep(law, clock);
        }
    }

    /// <summary>Whether water flows through a unit that is said to be out of service.</summary>
    public bool SeesFlow()
    {
        var meter = Array.Find(_inputs, input => input.Role == Role.WaterFlow);
        var usual = Diary[Role.WaterFlow].UsualDay.Mean;
        return meter?.ToInternal(meter.Value) > (double.IsNaN(usual) ? 1 : usual / 4);
    }

    /// <summary>Takes from the law what it may not learn from. Without flow, that is everything.</summary>
    public void Withhold(LawInput law)
    {
        foreach (var input in _inputs)
        {
            var role = InputSet.SeenAs(input.Role);
            if (input.IsSuspect || (Found.IsStill && (input.Role == Role.WaterFlow || input.Use == InputUse.Feedback)))
            {
                var standIn = _policy.StandIn(input, Diary[role]);
                law[role] = new Signal(double.IsNaN(standIn) && input.Use == InputUse.Feedforward ? law[role].Value : standIn, false);
            }
            else if (Found.IsStill)
            {
                law[role] = law[role] with { IsMeasured = false };
            }
        }

        _policy.Instruct(law, Found, Diary);

        // A law must not wind up against the guard, nor against an error that nobody measures.
        law.Followed &= !_overruled && !Found.IsStill && _outlet is not { IsSuspect: true };
        _overruled = false;
    }

    /// <summary>The setpoint to use in place of the one that the law wants, both in the internal unit.</summary>
    public double SafeSide(int output, double wanted, LawInput law)
    {
        var safe = Found == default ? wanted : _policy.SafeSide(output, wanted, Found, Diary, law);
        _overruled |= Found.IsUnsure && safe != wanted;
        return safe;
    }

    public void Report(AlarmBoard alarms)
    {
        // Of two alarms with one code the later stands, so the first witness has the last word.
        for (var i = _suspicions.Length - 1; i >= 0; i--)
        {
            alarms.ObserveIf(_suspicions[i].Stands ? _suspicions[i].Alarm : null);
        }

        alarms.ObserveIf(_standstill.IsTold ? NoFlowAlarm : null);
        alarms.ObserveIf(TellsHigh ? HighAlarm : null);
        alarms.ObserveIf(_limits?.Alarm);
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("calmHours", ref _calmHours);
        archive.Value("oddness", ref _oddness);
        archive.Value("isOdd", ref _isOdd);
        archive.Value("overruled", ref _overruled);
        archive.Part("diary", Diary);
        archive.Part("standstill", archive.HasChanged("Inputs:WaterFlow") ? null : _standstill);
        archive.Part("policy", archive.HasChanged("Inputs") ? null : _policy);
        archive.Part("high", _high);
        archive.Part("limits", _limits);
        archive.Part("lessons", archive.HasChanged() ? null : _lessons);
        foreach (var suspicion in _suspicions)
        {
            var role = suspicion.Input.Role;
            archive.Part($"{suspicion.Witness.Name}:{role}", archive.HasChanged($"Inputs:{role}") ? null : suspicion);
        }
    }

    /// <returns>Whether a first suspicion has begun.</returns>
    private bool Judge(DateTimeOffset now)
    {
        var (believed, withheld) = (FirstSuspicion is null, Array.Exists(_suspicions, _withholds));
        if (!_standstill.IsStill)
        {
            foreach (var suspicion in _suspicions)
            {
                suspicion.Hear(Diary, now);
            }
        }

        // Hours on the safe side must not accuse an instrument anew.
        if (!believed && FirstSuspicion is null)
        {
            Diary.ForgetLatest();
        }

        // Giving needs no evidence, so even a suspect probe is followed when it reads high.
        _high?.Judge(Diary);
        _isOdd = _policy.IsUnusual(Diary, _high is { IsHigh: true });
        _oddness = Math.Clamp(_oddness + (_isOdd ? OddHourWeight : -1), 0, MostOddness + (7 * Trace.Day));
        _calmHours = CalmHoursNext;
        return !withheld && Array.Exists(_suspicions, _withholds);
    }

    private void Acquit(Suspicion suspicion)
    {
        var line = suspicion.Acquittal();
        if (line is null && !suspicion.HasLapsed)
        {
            return;
        }

        // The hours that accused the probe are spent. If it was right all along, it is the usual day that is out of date.
        var trace = Diary[suspicion.Witness.Role];
        trace.ForgetLatest();
        var wasRight = line?.Verdict != Verdict.Recalibrated;
        if (wasRight)
        {
            trace.ForgetUsual();
        }

        Diary.Rests?.Forget(usualToo: wasRight);
        suspicion.End();
    }

    /// <summary>A probe that rests well above the target, and as high as it has ever read, has run out of range.</summary>
    private bool IsTopOfRange(double value)
    {
        var trace = Diary[InputSet.SeenAs(_outlet!.Role)];
        var highest = Stretch.Of(trace.Hours, knownShare: 0).Highest;
        return value > HighOutlet.WellAbove(Diary.Target) && !(value < 0.98 * highest) && !(value < 0.98 * trace.UsualDay.Highest);
    }
}
