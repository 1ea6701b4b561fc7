namespace Edge.Studies.Operation;

/// <summary>What a loop used.</summary>
internal sealed record Use(string Name, string Unit, double Total, double PerCubicMetre);

/// <summary>What the report of all loops keeps of one loop's report. It lets go of the hours, so that many loops fit in memory.</summary>
/// <param name="Hours">The time that the loop's report covers.</param>
/// <param name="Controlled">The share of that time.</param>
/// <param name="Meter">Equal for loops that share the resource's meter.</param>
internal sealed record LoopLine(
    string Loop, bool Simulated, double Hours, double Controlled, Use? Resource, object? Meter, OutletLimits Limits, IReadOnlyList<AlarmTally> Alarms, object Json)
{
    /// <summary>Null for a loop without an outlet probe. The members below then say nothing.</summary>
    public OutletFigures? Outlet { get; private init; }

    public string OutletName { get; private init; } = "";

    public double Target { get; private init; }

    public double Mean { get; private init; }

    public double RawMean { get; private init; }

    public double HoursInDoubt { get; private init; }

    public bool GoesByFlow { get; private init; }

    public bool IsAboveTarget { get; private init; }

    public bool RestsOnCorrection { get; private init; }

    public bool HasBadNews { get; private init; }

    /// <summary>Each day's mean, by its noon.</summary>
    public IReadOnlyDictionary<DateTime, double> Days { get; private init; } = new Dictionary<DateTime, double>();

    public LoopLine With(OutletStanding outlet, OperationTally tally) => this with
    {
        Outlet = outlet.Figures,
        OutletName = outlet.Name,
        Target = outlet.Target,
        Mean = outlet.Mean,
        RawMean = outlet.RawMean,
        HoursInDoubt = outlet.HoursInDoubt,
        GoesByFlow = outlet.GoesByFlow,
        IsAboveTarget = outlet.IsAboveTarget,
        RestsOnCorrection = outlet.RestsOnCorrection,
        HasBadNews = outlet.HasBadNews,
        Days = tally.Days.ToDictionary(day => day.Noon, day => day.Stretch.Outlet(0)),
    };
}
