using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>The law of a lane with <c>Tanks</c>. The plan sets the air while its model predicts, and a cascade does until then.</summary>
internal sealed class PlannedLaw : IControlLaw, ILearner
{
    private readonly CascadeLaw _cascade;
    private readonly LanePlanner _planner;
    private readonly PlanSetpoints _setpoints;
    private readonly CascadeTrim _trim;
    private readonly PlanDisplay _display;
    private readonly IPersistent _planned;
    private bool _inCharge;

    public PlannedLaw(LawSetup setup)
    {
        _cascade = new CascadeLaw(setup);
        var design = new LaneDesign(setup, Zone.All(setup));
        _planner = new LanePlanner(design, setup);
        _setpoints = new PlanSetpoints(design, _planner.Plan);
        _trim = new CascadeTrim(design);
        _display = new PlanDisplay(design, _planner);
        _planned = new Fields(PersistPlan);
        Estimates = [.. _cascade.Estimates, .. _display.Estimates];
    }

    public IReadOnlyList<EstimateInfo> Estimates { get; }

    public void Step(LawInput input, LawOutput output)
    {
        _cascade.Observe(input, input.Target + _trim.Value, output);
        if (_inCharge)
        {
            _cascade.StandBy(input, _setpoints.Latest);
        }
        else
        {
            _cascade.Regulate(input);
        }

        var replanned = _planner.Step(input, _cascade.IsShortOfAir, output);
        if (replanned)
        {
            _display.Expire();
        }

        var changed = _inCharge != _planner.MayControl;
        if (changed)
        {
            ChangeOver(output);
        }

        var turn = new PlanTurn(_cascade.Elapsed, replanned, changed);
        if (_inCharge)
        {
            _setpoints.WritePlan(input, turn, _cascade.Dithered, output);
        }
        else
        {
            _cascade.Write(input, output);
            _cascade.RaiseModelFault(output);
            _setpoints.WriteUsualRecycle(input, turn, output);
        }

        _setpoints.Remember(input, turn, output);
        if (!_inCharge && replanned)
        {
            _trim.Move(input, _planner.Day.Mean, _setpoints.Latest, turn.Elapsed);
        }

        _display.Publish(output.Estimates.AsSpan(_cascade.Estimates.Count));
        _cascade.Publish(input, output);
    }

    public IReadOnlyList<Curve> Curves() => [.. _display.Curves(), .. _cascade.Curves().Select(AsFallback)];

    public void Persist(StateArchive archive)
    {
        _cascade.Persist(archive);
        archive.Part("planned", _planned);
    }

    public void PersistLessons(StateArchive archive)
    {
        _cascade.PersistLessons(archive);
        _planner.PersistLessons(archive);
        _trim.Persist(archive);
    }

    private void PersistPlan(StateArchive archive)
    {
        _display.Expire();
        archive.Part("planner", _planner);
        archive.Value("inCharge", ref _inCharge);
        _trim.Persist(archive);
        _setpoints.Persist(archive);
    }

    private Curve AsFallback(Curve curve) => _inCharge && curve.Continues == Continues.Nothing
        ? curve with { IsIdle = true, Note = "The plan is in charge, and does not use this model. It serves the cascade, which is the fallback." }
        : curve;

    private void ChangeOver(LawOutput output)
    {
        _inCharge = !_inCharge;
        _trim.Reset();
        var change = _inCharge ? "The plan takes over from the cascade" : "The cascade takes over from the plan";
        output.Note($"{change}. {_display.Verdict}");
    }
}
