namespace Edge.Control.Signals;

/// <summary>The checks that suit a kind of probe, in the program's own units.</summary>
/// <param name="Quantity">What it measures.</param>
/// <param name="Min">Below zero, because a healthy probe reads a little under it.</param>
/// <param name="Max">Far above any real value.</param>
/// <param name="Step">The least jump in a minute that can be a spike; infinite when steps are normal.</param>
/// <param name="RelativeStep">Added to that, as a share of the last reading.</param>
/// <param name="StuckHours">0 when the tag may rest for good, as a laboratory value or a pump does.</param>
internal sealed record ProbeKind(Quantity Quantity, double Min, double Max, double Step, double RelativeStep, double StuckHours)
{
    private const double Never = double.PositiveInfinity;

    private double PatienceAtZero { get; init; } = 6;

    public static ProbeKind Of(Role role) => role switch
    {
        Role.WaterFlow => new(Quantity.WaterFlow, -5, 1e6, 1, 0.5, 6),
        Role.AirFlow => new(Quantity.AirFlow, -5, 1e7, Never, 0, 0),
        Role.Oxygen => new(Quantity.Concentration, -0.5, 20, 2, 0, 2),
        Role.AmmoniumIn => new(Quantity.Ammonium, -1, 2000, 3, 0.25, 2),
        Role.AmmoniumOut => new(Quantity.Ammonium, -1, 200, 2, 0.25, 2),
        Role.NitrateIn or Role.NOxIn => new(Quantity.Nitrate, -1, 200, 2, 0.2, 2),
        Role.NitrateOut or Role.NOxOut or Role.NitrateBed => new(Quantity.Nitrate, -1, 200, 2, 0.25, 2),
        Role.NitriteOut or Role.NitriteBed => new(Quantity.Nitrite, -0.5, 50, 1, 0.25, 2),
        Role.SubstrateIn or Role.Substrate or Role.BiomassIn => new(Quantity.Concentration, -5, 1e5, Never, 0, 0),
        Role.Dose => new(Quantity.Methanol, -1, 1e5, Never, 0, 0),
        Role.Target => new(Quantity.Nitrogen, 0, 50, Never, 0, 0),
        Role.Temperature => new(Quantity.Temperature, -1, 45, 3, 0, 0),

        // Pumps step and rest, and their flows are often computed from a speed.
        Role.ReturnFlow or Role.RecycleFlow => new(Quantity.WaterFlow, -5, 1e6, Never, 0, 0),
        Role.Power => new(Quantity.Power, -5, 1e5, Never, 0, 0),
        _ => throw new ArgumentOutOfRangeException(nameof(role)),
    };

    /// <summary>A tag that is left at 0 or mistyped would drive air or carbon to a limit, so a stated target bounds the one in the PLC.</summary>
    public static ProbeKind OfTarget(double? stated) => stated is { } target
        ? Of(Role.Target) with { Min = target / 4, Max = 4 * target }
        : Of(Role.Target) with { Min = 0.001 };

    /// <summary>The error that matters, unless the input's Lab says otherwise. Null for what no laboratory measures.</summary>
    public static double? Tolerance(Role role) => role switch
    {
        Role.NitriteOut or Role.NitriteBed or Role.Oxygen => 0.3,
        Role.AmmoniumOut => 0.5,
        Role.NitrateOut or Role.NOxOut or Role.NitrateBed => 1,
        Role.NitrateIn or Role.NOxIn => 1.5,
        Role.AmmoniumIn => 4,
        Role.Substrate => 10,
        Role.SubstrateIn or Role.BiomassIn => 30,
        _ => null,
    };

    /// <summary>
    /// How many times longer a value may rest. A probe at the foot of its range repeats itself for hours,
    /// and a flow that has stopped for as long as it likes.
    /// </summary>
    public double Patience(double value) => Quantity == Quantity.WaterFlow ? (value <= 0 ? Never : 1) : (value <= 0.2 ? PatienceAtZero : 1);

    /// <summary>For what jumps at each start of a machine, and lies at zero in between.</summary>
    public ProbeKind InTurns() => this with { Step = Never, PatienceAtZero = Never };
}
