using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Aeration.Planning;

/// <summary>What a planning loop tells of itself.</summary>
internal sealed class PlanDisplay(LaneDesign design, LanePlanner planner)
{
    private const string Nitrogen = "mg N/L";

    private static readonly EstimateInfo[] OfAnyLane =
    [
        new("Planning", "", "1 while the plan sets the air, and 0 while the cascade does"),
        new("AmmoniumPrice", "kWh/kg N", "The most air that the plan spends to remove one more kg of ammonium"),
        new("MonthMean", Nitrogen, "The probe's flow-weighted mean over the last 30 days"),
        new("DayMean", Nitrogen, "The probe's flow-weighted mean over the last 24 hours"),
        new("QuarterMean", Nitrogen, "The probe's mean over the last quarter hour"),
        new("Hindcast1h", Nitrogen, "That mean as the lane's model foretold it from 1 h before, given the DO and the load that followed"),
        new("Hindcast4h", Nitrogen, "That mean as the lane's model foretold it from 4 h before, given the DO and the load that followed"),
        new("Capacity", "kg N/d", "The inlet load that the aerated tanks could nitrify at a DO of 2 mg/L, with ammonium in plenty"),
        new("OxygenHalfSaturation", "mg/L", "The DO at which the nitrifiers work at half their best"),
        new("UnseenLoad", "kg N/d", "The load at this time of day beyond what the inlet shows, against the day's mean"),
    ];

    // A sample comes up to 9,000 times as often as these change.
    private readonly double[] _values = new double[OfAnyLane.Length + design.Layout.Tanks];
    private bool _current;

    public EstimateInfo[] Estimates { get; } =
    [
        .. OfAnyLane,
        .. design.ZoneOf.Select((_, i) => new EstimateInfo($"AmmoniumTank{i + 1}", Nitrogen, $"Ammonium in tank {i + 1}, by the lane's model") { Of = i == design.Layout.Probe ? Role.AmmoniumOut : null }),
    ];

    public string Verdict => double.IsNaN(planner.Trust.Error) ? "The model has not been tested yet."
        : $"Two hours ahead, the model errs by {planner.Trust.Error:0.00} mg N/L, and \"no change\" by {planner.Trust.PersistenceError:0.00}.";

    public void Expire() => _current = false;

    public void Publish(Span<double> estimates)
    {
        if (!_current)
        {
            var (lane, hindcasts) = (planner.Lane, planner.Lane.Hindcasts);
            ReadOnlySpan<double> counted = [planner.MayControl ? 1 : 0, planner.Price.Value, planner.Month.Mean, planner.Day.Mean];
            ReadOnlySpan<double> estimated =
                [hindcasts.Reading(0), hindcasts.Foretold(4), hindcasts.Foretold(16), lane.Capacity, lane.Nitrifiers.OxygenHalf, lane.UnseenLoad / 1000];
            counted.CopyTo(_values);
            estimated.CopyTo(_values.AsSpan(counted.Length));
            lane.Ammonium[..design.Layout.Tanks].CopyTo(_values.AsSpan(OfAnyLane.Length));
            _values.AsSpan(lane.HasStarted ? _values.Length : counted.Length).Fill(double.NaN);
            _current = true;
        }

        _values.CopyTo(estimates);
    }

    public IEnumerable<Curve> Curves()
    {
        const string Axis = "Hours ahead";
        var plan = planner.Plan;
        double[] Line(Func<int, double> value) => [.. Enumerable.Range(0, AirPlan.Stages).Select(stage => plan.Exists ? value(stage) : double.NaN)];
        double[] Hours(int first) => [.. Enumerable.Range(first, AirPlan.Stages).Select(stage => stage / 4.0)];
        var standing = planner.MayControl ? "The plan is in charge."
            : plan.Exists ? "The cascade is in charge until the model has predicted well for most of a day."
            : "There is no plan until a quarter hour has told the flow, the ammonium and the DO. The DO comes from Applied, or else from Oxygen.";
        double[] Setpoints(int output) => Line(stage => PlanSetpoints.Planned(plan, stage, output));
        Curve Ahead(Continues trend, string title, int first, IReadOnlyList<CurveLine> lines, string note = "") =>
            new(title, Axis, Hours(first), lines, note) { Continues = trend, IsIdle = !planner.MayControl };

        var zones = design.Zones.Select((zone, i) => new CurveLine(LaneDesign.NameOf(zone), "mg/L", Setpoints(i)));
        yield return Ahead(Continues.Setpoints, "Planned DO", 0, [.. zones], $"{standing} {Verdict}");

        List<CurveLine> ammonium = [new("At the probe", Nitrogen, Line(stage => plan.Ammonium[stage]))];
        if (design.Tuning.PeakLimit is { } peak)
        {
            ammonium.Add(new("PeakLimit", Nitrogen, Line(_ => peak)));
        }

        var price = $"The target is a mean over weeks. To hold it, the plan spends up to {planner.Price.Value:G3} kWh on a kg of ammonium.";
        yield return Ahead(Continues.Outlet, "Planned ammonium", 1, ammonium, price);
        if (design.Recycle is not null)
        {
            yield return Ahead(Continues.Recycle, "Planned recycle", 0, [new("Recycle", "m3/h", Setpoints(design.Zones.Length))]);
        }
    }
}
