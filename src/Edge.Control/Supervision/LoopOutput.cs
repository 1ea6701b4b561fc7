using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Supervision;

/// <summary>One setpoint of a loop, kept inside its range and rate and near what the PLC applies. All in the tag's own unit.</summary>
public sealed class LoopOutput : IPersistent
{
    // Applied comes back through a subscription, so at short sample periods it is several samples old.
    private static readonly TimeSpan ReadBackLag = TimeSpan.FromSeconds(3);

    // How long the PLC may have been out of sight during a wash for the setpoint from before it still to count.
    private static readonly TimeSpan LongestUnseen = TimeSpan.FromMinutes(10);

    private readonly OutputLimits _limits;
    private readonly TimeSpan _patience;

    // The setpoint of the previous sample while Edge was in control or in shadow, else NaN.
    private double _last = double.NaN;
    private double _base = double.NaN;
    private double _from;
    private Window _window;
    private double _applied = double.NaN;

    // The last base that was known, and for how long since then Applied could not be seen.
    private double _kept = double.NaN;
    private bool _keptInWash;
    private TimeSpan _unseen;
    private TimeSpan _sinceWash = TimeSpan.MaxValue;
    private TimeSpan _lagging;
    private double _laggingFrom = double.NaN;

    internal LoopOutput(string zone, OutputKind kind, OutputOptions options, TimeSpan samplePeriod)
    {
        (Zone, Kind, Node) = (zone, kind.For(options), options.Node);
        options = Kind.Complete(options);
        (Min, Max) = (options.Min, options.Max ?? double.PositiveInfinity);
        Unit = Kind == OutputKind.Switch ? "" : options.Unit ?? PlantUnits.Names(kind.Quantity)[0];
        Factor = PlantUnits.Factor(kind.Quantity, options.Unit, options.Strength);
        var rate = options.MaxChangePerMinute ?? ((Max - Min) / 10);
        FollowTolerance = options.FollowTolerance ?? (options.Max is null ? 0 : (Max - Min) / 50);
        var step = rate * samplePeriod.TotalMinutes;
        var lead = Math.Max(step, rate * ReadBackLag.TotalMinutes) + FollowTolerance;
        _limits = new OutputLimits(Min, Max, step, lead, FollowTolerance);
        _patience = TimeSpan.FromTicks(Math.Max(3 * samplePeriod.Ticks, 10 * ReadBackLag.Ticks));
    }

    /// <summary>Empty for the loop's main output.</summary>
    public string Zone { get; }

    public string? Node { get; }

    public string Unit { get; }

    /// <summary>Internal value = tag value × factor.</summary>
    public double Factor { get; }

    public double Min { get; }

    public double Max { get; }

    public double FollowTolerance { get; }

    /// <summary>This sample's setpoint, written or only proposed; NaN when there is none.</summary>
    public double Setpoint { get; private set; } = double.NaN;

    /// <summary>What the Applied tag read in this sample.</summary>
    public double Applied => _applied;

    public Limit Limit { get; private set; }

    /// <summary>What the PLC applies, with the zero of a wash left out; NaN when that is not known.</summary>
    internal double Base => _base;

    internal OutputKind Kind { get; }

    /// <summary>As a law sees it, in the internal unit.</summary>
    internal OutputRange Range =>
        new(Zone, Min * Factor, Max * Factor) { IsRecycle = Kind == OutputKind.Recycle, IsSwitch = Kind == OutputKind.Switch };

    /// <summary>What a tag may round this sample's setpoint to. A rest stays a rest, and a run a run.</summary>
    internal Window Bounds => Kind.Rests && Setpoint == 0 ? new(0, 0) : new(Min, Max);

    internal double Low => _window.Low;

    internal double High => _window.High;

    internal bool IsFollowed => _lagging < _patience;

    internal bool CanTakeOver => Kind.Admits(_limits, _base);

    /// <summary>Whether Edge could take over from this reading of Applied.</summary>
    internal bool Admits(double applied) => Kind.Admits(_limits, Kind.Read(_limits, applied, double.NaN));

    /// <param name="applied">NaN when the tag is unusable.</param>
    /// <param name="wash">Whether the PLC's interlock holds the actuator at zero.</param>
    /// <param name="inControl">Whether the previous setpoint was written and accepted.</param>
    /// <param name="elapsed">Since the previous sample.</param>
    internal void Observe(double applied, bool wash, bool inControl, TimeSpan elapsed)
    {
        (_applied, Setpoint, Limit) = (applied, double.NaN, Limit.None);
        applied = Kind.Read(_limits, applied, inControl ? _last : double.NaN);
        _sinceWash = wash ? TimeSpan.Zero : _sinceWash <= _patience ? _sinceWash + elapsed : TimeSpan.MaxValue;

        // During a wash, and until the pump has started again after it, the setpoint from before the wash counts as applied.
        var restarting = _sinceWash <= _patience && (inControl ? applied < _last - FollowTolerance : applied <= FollowTolerance);
        _unseen += double.IsNaN(applied) || elapsed > _patience ? elapsed : TimeSpan.Zero;
        var interlocked = restarting || (wash && inControl);
        var remembers = _unseen == TimeSpan.Zero || (_keptInWash && _unseen <= LongestUnseen);
        _base = double.IsNaN(applied) || !interlocked ? applied : inControl ? _last : remembers ? _kept : double.NaN;
        if (!double.IsNaN(_base))
        {
            (_kept, _keptInWash, _unseen) = (_base, wash, TimeSpan.Zero);
        }

        // A PLC that ramps more slowly than Edge still follows, as long as it gains ground.
        var behind = inControl && Kind.Lags(_limits, _base, _last);
        var gaining = Math.Abs(_laggingFrom - _last) - Math.Abs(_base - _last) > FollowTolerance;
        if (!behind || gaining || double.IsNaN(_laggingFrom))
        {
            (_lagging, _laggingFrom) = (TimeSpan.Zero, behind ? _base : double.NaN);
        }
        else
        {
            _lagging += elapsed;
        }
    }

    /// <summary>Sets the window for this sample's setpoint. It moves on from the previous one, but at takeover from what the PLC applies.</summary>
    internal void Open(bool shadow, bool inControl)
    {
        _from = shadow || inControl ? _last : _base;
        _window = Kind.Open(_limits, _from, shadow ? double.NaN : _base);
    }

    internal void Choose(double wanted, bool wash) =>
        (Setpoint, Limit) = wash ? (Math.Clamp(_from, Min, Max), Limit.Wash) : Kind.Fit(_limits, _window, _from, wanted);

    /// <summary>Says that this sample's setpoint is the guard's, and not the law's.</summary>
    internal void Overrule() => Limit = Limit.Guard;

    /// <summary>Ends the sample. The next one moves on from this setpoint only if it stands.</summary>
    internal void Close(bool stands) => _last = stands ? Setpoint : double.NaN;

    public void Persist(StateArchive archive)
    {
        archive.Value("last", ref _last);
        archive.Value("applied", ref _applied);
        archive.Value("kept", ref _kept);
        archive.Value("keptInWash", ref _keptInWash);
        archive.Value("unseen", ref _unseen);
        archive.Value("sinceWash", ref _sinceWash);
        archive.Value("lagging", ref _lagging);
        archive.Value("laggingFrom", ref _laggingFrom);
    }
}
