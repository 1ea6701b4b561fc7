using Edge.Simulator.Faults;
using Edge.Simulator.Instruments;
using Edge.Simulator.Plant;
using Edge.Studies.Tests.Upsets.Plants;

namespace Edge.Studies.Tests.Upsets;

/// <summary>One fault on one plant. The fault's target is a role, and its size is in Edge's own unit.</summary>
internal sealed record Upset(string Name, Site Site, Fault Fault)
{
    /// <summary>No upset, with the days in which it is judged, ends later.</summary>
    public const int LongestDays = 45;

    public UpsetPlant Plant => Site.Plant;

    public FaultKind Kind => Fault.Kind;

    public Instrument? Liar => Fault.Target is null ? null : Plant.Instruments.Single(one => $"{one.Role}" == Fault.Target);

    /// <summary>Days.</summary>
    public double Start => Fault.At.TotalDays;

    /// <summary>Days.</summary>
    public double Mend => (Fault.At + Fault.For!.Value).TotalDays;

    /// <summary>Whether the loop has Handshake:InService. It does in half of all upsets.</summary>
    public bool HasInService => new Dice(0, Name).OneIn(2);

    public Ailment Ailment => new(
        new ProcessUpset(
            Flows: Kind != FaultKind.NoFlow && Kind != FaultKind.Drain,
            Drained: Kind == FaultKind.Drain,
            Activity: Kind == FaultKind.Poison ? 1 - Size : 1),
        Delivers: Kind != FaultKind.Pump,
        Liar?.Role,
        Kind == FaultKind.Dead ? Misreading.Dead
        : Kind == FaultKind.Flat ? Misreading.RestingAt(Size)
        : Kind == FaultKind.Gain ? new Misreading(Size, 0)
        : Kind == FaultKind.Step ? new Misreading(1, Size)
        : Kind == FaultKind.Top ? Misreading.ToppedOut
        : Misreading.None);

    public bool StrikesOutletProbe => Liar == Plant.Instruments[0];

    private double Size => Fault.Size ?? throw new InvalidOperationException($"{Fault} needs a size.");

    public static Upset Draw(string name, Site site)
    {
        var (dice, plant) = (new Dice(1, name), site.Plant);
        var fault = dice.OneIn(3) ? OfProcess(dice) : OfInstrument(dice, plant);
        var longest = fault.Kind == FaultKind.Drain ? 21 : fault.Kind == FaultKind.Pump ? 2 : 8;
        return new Upset(name, site, plant.Denitrifies
            ? fault with { At = dice.Days(0.5, 8), For = dice.Days(0.5, longest / 2.0) }
            : fault with { At = dice.Days(0.5, 14), For = dice.Days(Math.Min(2, longest / 4.0), longest) });
    }

    public override string ToString() => $"{Name} {Fault}{(Kind == FaultKind.Drain && HasInService ? " with InService" : "")} ({Plant})";

    private static Fault OfProcess(Dice dice)
    {
        var kind = dice.Pick(FaultKind.NoFlow, FaultKind.Drain, FaultKind.Poison, FaultKind.Pump);
        return new Fault(kind) { Size = kind == FaultKind.Poison ? Math.Round(dice.Between(0.3, 0.7), 2) : null };
    }

    // The probe that a loop controls on can do the most harm, so it gets more than half of these.
    private static Fault OfInstrument(Dice dice, UpsetPlant plant)
    {
        var instrument = dice.OneIn(2) ? plant.Instruments[0] : dice.Pick(plant.Instruments);
        var kind = dice.Pick(FaultKind.Dead, FaultKind.Dead, FaultKind.Flat, FaultKind.Flat, FaultKind.Gain, FaultKind.Gain, FaultKind.Step, FaultKind.Top);
        double? size =
            kind == FaultKind.Flat ? instrument.Usual * dice.Between(0.1, 1.5)
            : kind == FaultKind.Gain ? (dice.OneIn(3) ? dice.Between(0.4, 3) : dice.Between(0.1, 0.33))
            : kind == FaultKind.Step ? instrument.Usual * dice.Between(0.3, 1.5) * dice.Pick(-1, 1)
            : null;
        return new Fault(kind, $"{instrument.Role}") { Size = size is null ? null : Math.Round(size.Value, 2) };
    }
}
