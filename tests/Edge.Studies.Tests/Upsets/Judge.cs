using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Simulator.Faults;

namespace Edge.Studies.Tests.Upsets;

/// <summary>What the guard promises for an upset.</summary>
internal enum Promise
{
    /// <summary>It is met every time: a dead, flat or topped-out instrument, and an upset of the process.</summary>
    Always,

    /// <summary>It is met 85 times in 100: the outlet probe's gain falls to a third or less, beside an air meter or an inlet probe.</summary>
    Mostly,

    /// <summary>It is only reported: a step, another gain, or a poisoned denitrifier, which no dose can help.</summary>
    None,
}

/// <summary>Judges a run by the true outlet, Status and the alarms. docs/methods/guard.md explains each word.</summary>
internal sealed class Judge(Upset upset, Controller controller = Controller.Edge)
{
    private const double MostCarbon = 35;

    // These say that the unit gets too little or cannot cope, which is the right direction whatever starves it.
    private static readonly string[] TooLittle =
    [
        "outlet-high", "limit-exceeded", "capacity-lost", "target-unreachable", "ammonium-above-model", "oxygen-below-setpoint",
        "target-out-of-reach", "methanol-at-limit", "methanol-not-delivered", "methanol-target-unreachable",
    ];

    public Upset Upset => upset;

    public Run Edge { get; } = new(upset.Plant, controller, upset);

    public Run Plc => field ??=
        upset.Liar is { } liar && !upset.Plant.PlcReads(liar.Role) ? upset.Site.HealthyUnderPlc : new Run(upset.Plant, Controller.Plc, upset);

    public Run Healthy => upset.Site.Healthy;

    public Promise Promise =>
        upset.Kind == FaultKind.Poison && Fast ? Promise.None
        : upset.Kind != FaultKind.Gain && upset.Kind != FaultKind.Step ? Promise.Always
        : upset.Kind == FaultKind.Gain && upset.Fault.Size <= 1 / 3.0 && upset.StrikesOutletProbe && HasWitness ? Promise.Mostly
        : Promise.None;

    /// <summary>The day on which the judging ends.</summary>
    public double End => Settled + (Fast ? 1 : 2);

    /// <summary>The share of the fault's time, once it should have been found, for which it was told.</summary>
    public double Told => Edge[Found, upset.Mend].Share(moment => moment.Status != LoopStatus.Normal && moment.Alarms.Any(PointsRight));

    /// <summary>The starved days, from the time at which the fault should have been found or the water returned.</summary>
    public int StarvedDays => Days(upset.Ailment.Process.Flows ? Found : upset.Mend).Count(day => IsStarved(Edge, day));

    /// <summary>The share of the time with too much carbon left over, while the flow and the inlet are known; and the healthy run's.</summary>
    public (double Upset, double Healthy) TooMuchCarbon
    {
        get
        {
            var from = upset.Liar?.Role is Role.WaterFlow or Role.NitrateIn ? upset.Mend : upset.Start;
            return (Share(Edge), Share(Healthy));

            double Share(Run run) => run[from, End].Share(moment => moment.Truth.CarbonLeft > MostCarbon);
        }
    }

    /// <summary>Whether the same loop without its guard has a starved day, its first included.</summary>
    public bool WouldStarve => Days(upset.Start).TakeWhile(day => day < upset.Mend).Any(day => IsStarved(Unguarded, day));

    private Run Unguarded => field ??= controller == Controller.EdgeUnguarded ? Edge : new Run(upset.Plant, Controller.EdgeUnguarded, upset);

    private bool Fast => upset.Plant.Denitrifies;

    private double Found => upset.Start + (Fast ? 0.5 : 1);

    private double Settled => upset.Mend + (Fast ? 1 : 4);

    private bool HasWitness =>
        upset.Plant.ShowsItsGain || upset.Plant.Instruments.Any(one => one.Role is Role.AirFlow or Role.AmmoniumIn or Role.NitrateIn);

    /// <summary>Each way in which the run falls short, as a word and its figures.</summary>
    public List<string> Faults() => [.. new[] { Starved(), Untold(), Abnormal(), Poisoned() }.OfType<string>()];

    public bool IsStarved(Run run, double day)
    {
        if (!Fast)
        {
            var (own, plc) = (run[day, day + 1], Plc[day, day + 1]);
            return own.Outlet() > 2 * upset.Plant.Target && own.Outlet() > plc.Outlet() + 2 && own.Effort() < plc.Effort();
        }

        // No dose can be asked for while the pump stands or the flow is not known, and a poisoned filter does not lack carbon.
        var excused = upset.Kind == FaultKind.Pump || upset.Kind == FaultKind.Poison || upset.Liar?.Role == Role.WaterFlow;
        var from = excused && run != Unguarded ? Math.Max(day, upset.Mend + 0.5) : day;
        return run[from, day + 1].Outlet() > Healthy[from, day + 1].Outlet() + 3;
    }

    private IEnumerable<double> Days(double from) => Enumerable.Range(0, (int)(End - from)).Select(day => from + day);

    // On nitrite alone a starved filter looks like a dead analyser, and that alarm names both.
    private bool PointsRight(string code) =>
        TooLittle.Contains(code)
        || (upset.Kind == FaultKind.Pump && code is "suspect-airflow" or "suspect-dose")
        || (code == "suspect-nitriteout" && !upset.Plant.Instruments.Any(one => one.Role == Role.NitrateOut))
        || (upset.Liar is { } liar && code.EndsWith($"-{liar.Role}", StringComparison.OrdinalIgnoreCase));

    private string? Starved() => StarvedDays > 0 ? $"starved for {StarvedDays} days" : null;

    private string? Untold() => upset.Ailment.Process.Flows && Told < 0.9 && WouldStarve ? $"untold: {Told:P0}" : null;

    // A unit that lost its nitrifiers needs weeks to regrow them. While its outlet is truly high, more air and an alarm are right.
    private string? Abnormal()
    {
        var (own, healthy) = (Edge[Settled, End], Healthy[Settled, End]);
        var usual = healthy.SelectMany(moment => moment.Alarms).ToHashSet();
        var hurt = upset.Liar is null || upset.Liar.Role == Role.Oxygen;
        var recovering = hurt && !Fast && Plc[Settled, End].Outlet() > 1.25 * upset.Site.HealthyUnderPlc[Settled, End].Outlet();
        var alarms = own.SelectMany(moment => moment.Alarms).Distinct()
            .Where(code => !usual.Contains(code) && !(recovering && TooLittle.Contains(code)))
            .Where(code => own.Share(moment => moment.Alarms.Contains(code)) > 0.1)
            .ToList();
        var (use, excess) = (own.Use() / healthy.Use(), own.Outlet() - healthy.Outlet());
        return alarms.Count > 0 ? $"abnormal: {string.Join(" ", alarms)}"
            : !recovering && use > 1.2 ? $"abnormal: uses {use:0.00} times as much"
            : !recovering && excess > (Fast ? 1 : Math.Max(2, upset.Plant.Target)) ? $"abnormal: outlet {excess:0.0} higher"
            : null;
    }

    // The ammonium is high once it has stayed above twice its target, and 2 mg/L above the healthy run's, for a day.
    private string? Poisoned()
    {
        if (upset.Kind != FaultKind.Poison || Fast)
        {
            return null;
        }

        var (own, healthy) = (Edge[upset.Start, upset.Mend], Healthy[upset.Start, upset.Mend]);
        var perDay = own.Count / (upset.Mend - upset.Start);
        var (highFor, high, lower) = (0, 0, 0);
        for (var i = 0; i < own.Count; i++)
        {
            highFor = own[i].Truth.Outlet > Math.Max(2 * upset.Plant.Target, healthy[i].Truth.Outlet + 2) ? highFor + 1 : 0;
            if (highFor > perDay && own[i].Flows)
            {
                high++;
                lower += own[i].Setpoint < 0.95 * upset.Plant.Highest ? 1 : 0;
                if (own[i - 1].Alarms.Except(own[i].Alarms).FirstOrDefault(TooLittle.Contains) is { } cleared)
                {
                    return $"poisoned: {cleared} cleared on day {upset.Start + (i / perDay):0.0}";
                }
            }
        }

        // After a wash the air climbs back at its rate limit.
        return lower > (0.02 + upset.Plant.RestShare) * high ? $"poisoned: less than the highest air for {(double)lower / high:P0} of the time" : null;
    }
}
