using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Numerics;

namespace Edge.Simulator.Ditch;

internal enum DitchLayout
{
    OneTank,
    TwoTanks,

    /// <summary>Four cells in a ring, of which the first and the third have air.</summary>
    Ditch,
}

/// <summary>One of a family of small plants that aerate in turns. The defaults are the ditch that the simulator serves.</summary>
internal sealed record DitchDesign
{
    /// <summary>The mean dry-weather flow of every plant, m³/d. Nothing but the kWh depends on it.</summary>
    public const double Flow = 4000;

    public const double HighestOxygen = 2.5;

    public static TimeSpan MaxOn { get; } = TimeSpan.FromHours(4);

    public ulong Seed { get; init; } = 1;

    public DitchLayout Layout { get; init; } = DitchLayout.Ditch;

    public double LapMinutes { get; init; } = 8;

    public double RetentionHours { get; init; } = 24;

    public double SludgeAgeDays { get; init; } = 20;

    /// <summary>Kjeldahl nitrogen in the influent, mg N/L.</summary>
    public double Tkn { get; init; } = 52;

    public double CodPerTkn { get; init; } = 8.5;

    /// <summary>Half the daily range of the flow, as a share of its mean.</summary>
    public double DailySwing { get; init; } = 0.35;

    /// <summary>The standard deviation of the flow, the strength and the carbon from day to day, as a share of each mean.</summary>
    public double Wander { get; init; } = 0.08;

    public double DaysBetweenRains { get; init; } = 14;

    /// <summary>The coldest water, °C. The warmest is 10 more.</summary>
    public double Winter { get; init; } = 11;

    /// <summary>How long after the coldest day the plant's day 0 falls.</summary>
    public double DaysAfterWinter { get; init; } = 90;

    /// <summary>At 15 °C.</summary>
    public Asm1Parameters Sludge { get; init; } = new() { KNH = 0.75 };

    /// <summary>What the blower can give at a DO of 2 mg/L, over the mean demand.</summary>
    public double BlowerSize { get; init; } = 2.6;

    /// <summary>As a share of full speed; 1 for a fixed-speed blower.</summary>
    public double LeastSpeed { get; init; } = 0.25;

    /// <summary>What the mixers draw during a rest, W/m³.</summary>
    public double Mixing { get; init; } = 2.5;

    public TimeSpan ProbeLag { get; init; } = TimeSpan.FromMinutes(4);

    /// <summary>Of the ammonium and the nitrate probe, mg N/L.</summary>
    public double ProbeNoise { get; init; } = 0.05;

    /// <summary>Whether ammonium comes from an analyser with a result every 10 minutes.</summary>
    public bool HasAnalyser { get; init; }

    public double Target { get; init; } = 2;

    /// <summary>The lowest DO setpoint that the plant's engineer allows, mg/L.</summary>
    public double LowestOxygen { get; init; } = 0.8;

    public TimeSpan MinOn { get; init; } = TimeSpan.FromMinutes(15);

    public TimeSpan MinOff { get; init; } = TimeSpan.FromMinutes(20);

    public TimeSpan MaxOff { get; init; } = TimeSpan.FromHours(2);

    /// <summary>m³.</summary>
    public double Volume => Flow * RetentionHours / 24;

    public bool IsFixedSpeed => LeastSpeed >= 1;

    public static DitchDesign Draw(ulong seed)
    {
        var random = SplitMix64.For(seed, nameof(DitchDesign));
        double Between(double low, double high) => double.Lerp(low, high, random.NextUniform());
        bool Chance(double share) => random.NextUniform() < share;
        return new DitchDesign
        {
            Seed = seed,
            Layout = (DitchLayout)(int)Between(0, 3),
            LapMinutes = Between(6, 10),
            RetentionHours = Between(15, 30),
            SludgeAgeDays = Between(12, 25),
            Tkn = Between(40, 65),
            CodPerTkn = Between(6.5, 10.5),
            DailySwing = Between(0.25, 0.5),
            Wander = Between(0.06, 0.14),
            DaysBetweenRains = Between(7, 20),
            Winter = Between(9, 12),
            DaysAfterWinter = Between(0, 365),
            Sludge = new Asm1Parameters
            {
                MuA = new Asm1Parameters().MuA * Between(0.8, 1.15),
                KOA = Between(0.3, 0.8),
                KOH = Between(0.1, 0.3),
                KNH = Between(0.5, 1),
            },
            BlowerSize = Between(2, 3.2),
            LeastSpeed = Chance(0.2) ? 1 : Between(0.2, 0.4),
            Mixing = Between(1.5, 3.5),
            ProbeLag = TimeSpan.FromMinutes(Between(2, 8)),
            ProbeNoise = Between(0.04, 0.15),
            HasAnalyser = Chance(0.25),
            Target = Math.Round(Between(1, 2.5), 1),
            LowestOxygen = Math.Round(Between(0.5, 1), 1),
            MinOn = TimeSpan.FromMinutes(Chance(0.5) ? 15 : 20),
            MinOff = TimeSpan.FromMinutes(Chance(0.5) ? 20 : 30),
            MaxOff = TimeSpan.FromMinutes(Chance(0.5) ? 90 : 120),
        };
    }

    /// <summary>Of the water, °C.</summary>
    public double Temperature(double day) => Winter + 5 * (1 - Math.Cos(2 * Math.PI * (day + DaysAfterWinter) / 365));
}
