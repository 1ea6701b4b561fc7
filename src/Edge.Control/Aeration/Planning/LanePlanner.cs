using Edge.Control.Laws;
using Edge.Estimators.Lane;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>All that a planning loop does once a quarter hour: it estimates, judges its model, moves the price and plans.</summary>
internal sealed class LanePlanner(LaneDesign design, LawSetup setup) : IPersistent
{
    private const int MonthDays = 30;

    private static readonly string[] LaneKeys = ["Tuning:Tanks", "Output", "Inputs:WaterFlow", "Inputs:AmmoniumIn", "Inputs:AmmoniumOut"];

    private readonly LaneMeter _meter = new(design, setup);
    private readonly CapacityWatch _capacity = new();
    private readonly ReachWatch _reach = new();
    private readonly LimitSurcharge _limits = new(design.Tuning);

    public LaneEstimator Lane { get; } = new(design.Layout, design.Inputs.Contains(Signals.Role.AmmoniumIn));

    public AirPlan Plan { get; } = new(design);

    public AmmoniumPrice Price { get; } = new();

    /// <summary>The probe over the last 24 hours, whoever controlled.</summary>
    public FlowMean Day => _limits.Day;

    public PlanTrust Trust { get; } = new();

    /// <summary>The probe over the last 30 days, but for a trial's blocks of the plant's own control.</summary>
    public FlowMean Month { get; } = new(MonthDays);

    public bool MayControl => Trust.IsTrusted && Plan.Exists && !IsImplausible;

    private bool IsImplausible => Lane.MeanFlow > 0 && design.Layout.Volume / Lane.MeanFlow * LaneDesign.HoursADay is < LaneDesign.ShortestStay or > LaneDesign.LongestStay;

    /// <returns>Whether a quarter hour has ended.</returns>
    public bool Step(LawInput input, bool shortOfAir, LawOutput output)
    {
        var ended = _meter.Add(input, shortOfAir);
        if (ended > 0)
        {
            Take(input, ended);
        }

        Raise(output, _reach.IsOutOfReach, PlanAlarms.TargetUnreachable);
        Raise(output, _capacity.IsLost, PlanAlarms.CapacityLost);
        Raise(output, IsImplausible, PlanAlarms.ImplausibleFlow);
        Raise(output, Trust.IsDropped && !IsImplausible, PlanAlarms.ModelDropped);
        return ended > 0;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("meter", _meter);
        PersistLessons(archive);
        archive.Learned("plan", Plan, "the plan", [.. LaneKeys, "Zones", "Recycle"]);
    }

    public void PersistLessons(StateArchive archive)
    {
        const string Model = "the lane's model", Means = "the ammonium's means";
        archive.Learned("lane", Lane, Model, LaneKeys);
        archive.Learned("trust", Trust, Model, LaneKeys);
        archive.Learned("capacity", _capacity, Model, LaneKeys);
        archive.Learned("price", Price, "the price of ammonium", "Output", "Inputs:AmmoniumOut");
        archive.Learned("reach", _reach, Means, "Inputs:AmmoniumOut");
        archive.Learned("limits", _limits, Means, "Inputs:AmmoniumOut");
        archive.Learned("month", Month, Means, "Inputs:AmmoniumOut");
    }

    private static void Raise(LawOutput output, bool stands, Alarms.AlarmKind alarm)
    {
        if (stands)
        {
            output.Raise(alarm);
        }
    }

    private void Take(LawInput input, long ended)
    {
        Span<double> oxygen = stackalloc double[design.Layout.Tanks];
        var (means, known) = (_meter.Means(Lane.MeanFlow), _meter.TryOxygenByTank(oxygen));

        // Through a stop the model runs on the usual day. A sample that is only slow speaks for all the quarter hours that it covers.
        var stopped = Gap.IsLong(input.Elapsed, setup.SamplePeriod) && ended > 1;
        var unseen = new LaneRow(means.Flows with { Feed = double.NaN }, double.NaN, double.NaN, double.NaN);
        for (var left = Math.Min(ended, LaneRow.PerDay) - 1; left >= 0; left--)
        {
            var (index, row) = (_meter.Row - left, stopped ? unseen : means);
            if (known)
            {
                Lane.Step(index, left > 0 ? row with { Ammonium = double.NaN } : row, oxygen);
                Plan.Follow(Lane, row.Flows, oxygen);
            }

            Account(input, row);
        }

        for (var day = Math.Min((_meter.Row / LaneRow.PerDay) - ((_meter.Row - ended) / LaneRow.PerDay), MonthDays); day > 0; day--)
        {
            Month.Shift();
        }

        if (known && Lane.HasStarted)
        {
            Trust.Observe(Lane.Hindcasts, ended * LaneRow.Days * LaneDesign.HoursADay);
            Plan.Improve(Lane, means.Flows, Price.Value, Price.Excess, input.Target, _limits, input.TimeOfDay);
        }
    }

    private void Account(LawInput input, LaneRow row)
    {
        var feed = row.Flows.Feed;
        Day.Shift();
        Day.Add(feed, row.Ammonium);
        if (double.IsNaN(feed * row.Ammonium))
        {
            return;
        }

        if (Lane.HasStarted)
        {
            _capacity.Observe(Lane.Fitness, Lane.IsWet);
        }

        _reach.Observe(feed, RanFlatOut() ? row.Ammonium : MayControl ? Plan.Lowest : double.NaN, Day.Mean, input.Target, Lane.IsWet);
        Price.Anticipate(MayControl ? Lane.Reserve : double.NaN, input.Target);
        if (!input.OwnTurn)
        {
            return;
        }

        // While someone else sets the air, the price answers for what its plan would have given, so it does not wind up.
        Month.Add(feed, row.Ammonium);
        if (MayControl && _meter.WasDriven)
        {
            Price.Learn(feed / Lane.MeanFlow, row.Ammonium);
        }
        else if (MayControl)
        {
            Price.Learn(1, Plan.Expected);
        }
    }

    private bool RanFlatOut()
    {
        var flatOut = true;
        for (var i = 0; i < design.Zones.Length; i++)
        {
            flatOut &= _meter.Oxygen(i) > 0.95 * design.Zones[i].Max;
        }

        return flatOut;
    }
}
