using CsCheck;

namespace Edge.Control.Tests.Supervision;

/// <summary>What can befall a loop in one cycle. Any number of them can come together.</summary>
[Flags]
public enum Trouble
{
    None = 0,
    NoPermit = 1 << 0,
    Hold = 1 << 1,
    Wash = 1 << 2,
    LinkLost = 1 << 3,
    PlcStopped = 1 << 4,
    PermitBad = 1 << 5,
    AppliedBad = 1 << 6,
    HoldBad = 1 << 7,
    WashBad = 1 << 8,
    SetpointRefused = 1 << 9,
    HeartbeatRefused = 1 << 10,
    LawThrows = 1 << 11,
    LawGivesNaN = 1 << 12,
    LawGivesInfiniteEstimate = 1 << 13,
    PlcIgnoresSetpoint = 1 << 14,
    PlcOutsideLimits = 1 << 15,
    Overrun = 1 << 16,
    Restart = 1 << 17,
    FeedbackFault = 1 << 18,
    FeedforwardFault = 1 << 19,
    AuxiliaryFault = 1 << 20,
}

public enum ProbeFault
{
    BadStatus,
    NotANumber,
    Infinite,
    TooHigh,
    TooLow,
    Spike,
    Stuck,
}

public sealed record Episode(Trouble Trouble, ProbeFault Probe, int Cycles);

public sealed record FaultSequence(double PeriodSeconds, bool Active, bool Zoned, double Min, double Span, double StepShare, int Seed, Episode[] Episodes)
{
    private static readonly Gen<Episode> AnyEpisode = Gen.Select(
        Gen.Enum<Trouble>().Array[0, 3], Gen.Enum<ProbeFault>(), Gen.Int[1, 14],
        (troubles, probe, cycles) => new Episode(troubles.Aggregate(Trouble.None, (all, one) => all | one), probe, cycles));

    public static Gen<FaultSequence> Any { get; } = Gen.Select(
        Gen.OneOfConst(0.1, 1, 60, 86.4, 900), Gen.Int[0, 9], Gen.Bool, Gen.OneOfConst(0.0, 0.83, 20), Gen.Double[2, 200], Gen.Double[0.005, 0.3], Gen.Int, AnyEpisode.Array[1, 14],
        (period, mode, zoned, min, span, step, seed, episodes) => new FaultSequence(period, mode > 0, zoned, min, span, step, seed, episodes));

    public override string ToString() => $"{PeriodSeconds} s, active {Active}, zoned {Zoned}, {Min} + {Span}, step {StepShare}, seed {Seed}: {string.Join(" ", Episodes.AsEnumerable())}";
}
