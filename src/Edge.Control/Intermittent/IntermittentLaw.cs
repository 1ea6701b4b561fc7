using Edge.Control.Alarms;
using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Intermittent;

/// <summary>Switches the air between two ammonium thresholds that place themselves, within the least and most times.</summary>
internal sealed class IntermittentLaw : IControlLaw, ILearner
{
    // mg/L above the setpoint, at which the blower evidently cannot turn down.
    private const double Surplus = 0.7;

    private readonly TimeSpan _samplePeriod;
    private readonly OutputRange _range;
    private readonly Phase _phase;
    private readonly AirNeed _need;
    private readonly LearnedDay _day;

    // A switch stays wanted until the PLC has made it, or the opposite threshold is passed.
    private bool _wanted;
    private bool _justOrdered;

    public IntermittentLaw(LawSetup setup)
    {
        var tuning = (IntermittentTuning)setup.Tuning;
        if (tuning.Problems(setup.SamplePeriod).FirstOrDefault() is { } problem)
        {
            throw new LawDesignException($"Tuning:{problem.Key}", problem.Problem);
        }

        (_samplePeriod, _range) = (setup.SamplePeriod, setup.Outputs[0]);
        _phase = new Phase(tuning, setup.SamplePeriod);
        _need = new AirNeed(tuning);
        _day = new LearnedDay(tuning);
    }

    public static AlarmKind OutOfReach { get; } = new(
        "target-out-of-reach", AlarmPriority.Medium, "The ammonium stays above its target with all the air that the loop may give.",
        "Check the blower, the diffusers and the sludge age. Raise Output:Max or Tuning:MaxOn if the plant allows.")
    { OnDelay = TimeSpan.FromHours(12), OffDelay = TimeSpan.FromHours(12) };

    public IReadOnlyList<EstimateInfo> Estimates { get; } =
    [
        new("OnAbove", "mg N/L", "The ammonium above which the air starts."),
        new("OffBelow", "mg N/L", "The ammonium below which the air stops."),
        new("PhaseMinutes", "min", "How long the air has been on, or off."),
        new("StartsPerDay", "1/d", "How often the air started in the last 24 hours."),
        new("AirOn", "", "1 while the air runs, and 0 while it rests."),
        new("PhaseReason", "", "Why the air is wanted on or off: 0 between the thresholds, 1 ammonium high, 2 ammonium low, " +
            "3 least time, 4 most time, 5 surplus oxygen, 6 the learned day, 7 the guard."),
    ];

    private bool SetsOxygen => !_range.IsSwitch;

    public void Step(LawInput input, LawOutput output)
    {
        var watched = Gap.Watched(input.Elapsed, _samplePeriod);
        var applied = input.Applied[0];
        var on = double.IsNaN(applied) ? _wanted : applied > 0;
        if (_phase.Follow(on, _justOrdered, input.Elapsed, input.Clock) || input.Authority == Authority.Tracking)
        {
            _wanted = on;
        }

        var sees = input[Role.AmmoniumOut].IsMeasured;
        if (sees)
        {
            Observe(input, watched);
        }

        var oxygen = sees ? _need.Oxygen(input) : _day.Oxygen;
        var (wish, reason) = Wish(input, oxygen, watched);

        // The times win.
        var wanted = wish ?? _wanted;
        if (_phase.MustEnd)
        {
            (wanted, reason) = (!on, PhaseReason.MostTime);
        }
        else if (!_phase.MayEnd)
        {
            (wanted, reason) = (on, wanted == on ? reason : PhaseReason.LeastTime);
        }

        _justOrdered = wanted != _wanted && (input.Authority == Authority.Controlling || double.IsNaN(applied));
        _wanted = wanted;
        output.Setpoints[0] = output[SetpointPart.Turn] = !wanted ? 0 : SetsOxygen ? oxygen : 1;
        Publish(input, output, sees, reason);
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("wanted", ref _wanted);
        archive.Value("justOrdered", ref _justOrdered);
        archive.Part("phase", _phase);
        PersistLessons(archive);
    }

    public void PersistLessons(StateArchive archive)
    {
        archive.Learned("need", _need, "the place of the thresholds", "Inputs:AmmoniumOut");
        archive.Part("day", _day);
    }

    private void Observe(LawInput input, TimeSpan watched)
    {
        // The guard's extra air is no lesson of what the plant needs.
        var free = input.LeastShare == 0;
        if (free && input.Authority == Authority.Controlling && input.Followed)
        {
            _need.Learn(input, _phase.IsOn, watched);
        }

        if (free && !double.IsNaN(input.Applied[0]))
        {
            _day.Learn(input.TimeOfDay, _phase.IsOn, SetsOxygen ? input.Applied[0] : double.NaN, watched);
        }

        _need.Weigh(input, watched);
    }

    /// <returns>Whether the air should run, the times apart; null to leave it as it is.</returns>
    private (bool? Wish, PhaseReason Reason) Wish(LawInput input, double oxygen, TimeSpan watched)
    {
        var sees = input[Role.AmmoniumOut].IsMeasured;
        if (input.LeastShare >= 1)
        {
            return (true, PhaseReason.Guard);
        }

        if (!sees || input.LeastShare > 0)
        {
            var timer = _day.Play(input.TimeOfDay, _phase.IsOn, input.LeastShare, watched);
            return sees && _need.Value > AirNeed.Band ? (true, PhaseReason.AmmoniumHigh)
                : (timer, input.LeastShare > 0 ? PhaseReason.Guard : PhaseReason.LearnedDay);
        }

        _day.Rest();
        return ByAmmonium(surplus: _phase.IsOn && input[Role.Oxygen].Value > Surplus + OxygenInForce(input.Applied[0], oxygen));
    }

    /// <summary>A blower that is only switched has no setpoint. It is judged by the one that it would have had, within a usual range.</summary>
    private double OxygenInForce(double applied, double wanted) =>
        !SetsOxygen ? Math.Clamp(wanted, 0.8, 2.5) : applied > 0 ? applied : Math.Clamp(wanted, _range.Min, _range.Max);

    private (bool? Wish, PhaseReason Reason) ByAmmonium(bool surplus) =>
        _need.Value > AirNeed.Band ? (true, PhaseReason.AmmoniumHigh)
        : _need.Value < -AirNeed.Band ? (false, PhaseReason.AmmoniumLow)
        : surplus ? (false, PhaseReason.SurplusOxygen)
        : (null, PhaseReason.Between);

    private void Publish(LawInput input, LawOutput output, bool sees, PhaseReason reason)
    {
        output.Estimates[0] = sees ? _need.AmmoniumAt(AirNeed.Band, input.Target) : double.NaN;
        output.Estimates[1] = sees ? _need.AmmoniumAt(-AirNeed.Band, input.Target) : double.NaN;
        output.Estimates[2] = _phase.Age.TotalMinutes;
        output.Estimates[3] = _phase.StartsInADay;
        output.Estimates[4] = _phase.IsOn ? 1 : 0;
        output.Estimates[5] = (int)reason;
        if (_need.IsOutOfReach)
        {
            output.Raise(OutOfReach);
        }
    }
}
