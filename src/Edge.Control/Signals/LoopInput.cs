using Edge.Control.Alarms;
using Edge.Control.Laws;
using Edge.Control.Probes;
using Edge.Estimators.State;

namespace Edge.Control.Signals;

/// <summary>One input of a loop: its checked value, and its fallback while there is none.</summary>
public sealed class LoopInput : IPersistent
{
    private readonly ProbeCheck _check;
    private readonly ProbeWatch? _watch;
    private readonly TimeSpan _samplePeriod;
    private AlarmKind?[]? _alarms;
    private Quality _quality = Quality.Stale;
    private double _lastGood;
    private TimeSpan _unusableFor;
    private TimeSpan _unwatchedFor;

    internal LoopInput(Role role, InputUse use, InputOptions options, TimeSpan samplePeriod, double? statedTarget = null)
        : this(role, new InputSpec(role, use, Required: false), options, samplePeriod, statedTarget)
    {
    }

    internal LoopInput(Role role, InputSpec spec, InputOptions options, TimeSpan samplePeriod, double? statedTarget = null)
    {
        var kind = role == Role.Target ? ProbeKind.OfTarget(statedTarget) : spec.GoesInTurns ? ProbeKind.Of(role).InTurns() : ProbeKind.Of(role);
        _lastGood = role == Role.Target ? statedTarget ?? double.NaN : double.NaN;
        (Role, Use, Options, _samplePeriod) = (role, spec.Use, options.Under(spec), samplePeriod);
        Unit = options.Unit ?? PlantUnits.Names(kind.Quantity)[0];
        Factor = PlantUnits.Factor(kind.Quantity, options.Unit, options.Strength);
        Offset = PlantUnits.Offset(kind.Quantity, options.Unit);
        (Min, Max) = (options.Min ?? ToTag(kind.Min), options.Max ?? ToTag(kind.Max));
        _check = new ProbeCheck(kind, this, samplePeriod);
        _watch = ProbeKind.Tolerance(role) is { } tolerance ? new ProbeWatch(this, tolerance, samplePeriod) : null;
    }

    public Role Role { get; }

    /// <summary>Empty but for a zone's own meter or probe.</summary>
    internal string Zone { get; init; } = "";

    /// <summary>Its role, with its zone if it has one: AirFlow_tank3.</summary>
    internal string Name => field ??= ZoneInput.NameOf(Role, Zone);

    public InputUse Use { get; }

    public InputOptions Options { get; }

    public string Unit { get; }

    /// <summary>Internal value = tag value × factor + offset.</summary>
    public double Factor { get; }

    /// <summary>0 for every unit but °F.</summary>
    public double Offset { get; }

    /// <summary>The usable range, in the tag's unit.</summary>
    public double Min { get; }

    public double Max { get; }

    public Quality Quality => _quality == Quality.Good && IsSuspect ? Quality.Suspect : _quality;

    /// <summary>This sample's reading in the tag's unit, used or not; NaN when it was no Good number.</summary>
    public double Value { get; private set; } = double.NaN;

    /// <summary><see cref="Value"/> with the correction from grab samples, which is what control uses.</summary>
    internal double Corrected => Value + (Watch?.Correction ?? 0);

    /// <summary>Null for an input that is no concentration, and for a zone's own.</summary>
    internal ProbeWatch? Watch => Zone.Length == 0 ? _watch : null;

    /// <summary>How much longer the fallback lasts.</summary>
    public TimeSpan FallbackLeft => IsSpent ? TimeSpan.Zero : Options.FallbackFor - _unusableFor;

    /// <summary>The guard's verdict on this sample. It is false until the guard has been heard.</summary>
    internal bool IsSuspect { get; set; }

    /// <summary>For the outlet probe: whether a value at which it rests, in the internal unit, is the top of its range.</summary>
    internal Func<double, bool>? IsTop { get; set; }

    /// <summary>This sample's reading in the internal unit, believed or not, and also at the top of its range. Else NaN.</summary>
    internal double Seen => _quality == Quality.Good ? _lastGood : _quality == Quality.ToppedOut ? ToInternal(Corrected) : double.NaN;

    /// <summary>The code of the alarm about its faults.</summary>
    internal string AlarmCode => field ??= InputAlarms.CodeOf(Name);

    internal bool IsUnusable => _quality is not (Quality.Good or Quality.Held);

    internal TimeSpan UnusableFor => _unusableFor;

    /// <summary>No fallback is left. A probe that has never given a usable reading has none.</summary>
    internal bool IsSpent => _unusableFor > Options.FallbackFor || (IsUnusable && double.IsNaN(_lastGood));

    internal Signal Signal => _quality == Quality.Good ? Signal.Measured(_lastGood)
        : Use == InputUse.Feedforward && !IsSpent ? new Signal(_lastGood, false)
        : Signal.None;

    /// <summary>Names the present fault. Each is made once, so that a long fault allocates nothing.</summary>
    internal AlarmKind Alarm
    {
        get
        {
            _alarms ??= new AlarmKind?[2 * Enum.GetValues<Quality>().Length];
            return _alarms[(2 * (int)Quality) + (IsSpent ? 1 : 0)] ??= InputAlarms.For(this, _samplePeriod);
        }
    }

    internal double ToInternal(double tagValue) => (tagValue * Factor) + Offset;

    internal double ToTag(double internalValue) => (internalValue - Offset) / Factor;

    /// <param name="reading">What the PLC gave.</param>
    /// <param name="elapsed">Since the previous sample.</param>
    /// <param name="stale">The reading is not live.</param>
    /// <param name="held">The reading is set aside on purpose. Only time in which Edge did not run then counts against the fallback.</param>
    internal void Update(Reading reading, TimeSpan elapsed, bool stale, bool held)
    {
        Value = reading.IsNumber && !stale ? reading.Value : double.NaN;
        IsSuspect = false;
        var watched = Gap.Watched(elapsed, _samplePeriod);
        if (stale || held || watched < elapsed)
        {
            _check.ForgetLevel();
        }

        _quality = stale ? Quality.Stale : held ? Quality.Held : _check.Check(reading, watched);
        _quality = IsToppedOut() ? Quality.ToppedOut : _quality;
        if (Quality == Quality.Good)
        {
            (_lastGood, _unusableFor, _unwatchedFor) = (Math.Max(0, ToInternal(reading.Value)), TimeSpan.Zero, TimeSpan.Zero);
        }
        else if (Role == Role.Target || Quality == Quality.ToppedOut)
        {
            // A target does not grow old, and a probe at its top still says that the outlet is high. Neither uses the fallback up.
            (_unusableFor, _unwatchedFor) = (TimeSpan.Zero, TimeSpan.Zero);
        }
        else if (Quality == Quality.Held)
        {
            // A hold needs no value, so it goes on. But one that has grown too old is gone.
            _unwatchedFor += elapsed - watched;
            _lastGood = _unusableFor + _unwatchedFor > Options.FallbackFor ? double.NaN : _lastGood;
        }
        else
        {
            (_unusableFor, _unwatchedFor) = (_unusableFor + _unwatchedFor + elapsed, TimeSpan.Zero);
        }
    }

    internal void Correct(in ProbeCycle cycle, LabPost post)
    {
        Watch?.Update(cycle, post);
        if (Quality == Quality.Good)
        {
            _lastGood = Math.Max(0, ToInternal(Corrected));
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("lastGood", ref _lastGood);
        archive.Value("unusableFor", ref _unusableFor);
        archive.Value("unwatchedFor", ref _unwatchedFor);
        archive.Part("check", _check);
        archive.Part("lab", Watch);
    }

    /// <summary>A current loop runs a little beyond its range. A number far beyond it is an error code.</summary>
    private bool IsToppedOut() =>
        (_quality == Quality.Stuck || (_quality == Quality.OutOfRange && Value > Max && Value <= 1.1 * Max)) && IsTop?.Invoke(ToInternal(Corrected)) == true;
}
