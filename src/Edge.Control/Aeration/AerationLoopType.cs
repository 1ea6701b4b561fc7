using Edge.Control.Aeration.Planning;
using Edge.Control.Aeration.Virtual;
using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Aeration;

/// <summary>Holds the ammonium of an activated-sludge lane by moving its DO setpoints.</summary>
internal sealed class AerationLoopType : LoopType
{
    public override string Name => "Aeration";

    public override IReadOnlyList<InputSpec> Inputs { get; } =
    [
        new(Role.AmmoniumOut, InputUse.Feedback, Required: true),
        new(Role.WaterFlow, InputUse.Feedforward, Required: false),
        new(Role.AmmoniumIn, InputUse.Feedforward, Required: false),
        new(Role.Oxygen, InputUse.Auxiliary, Required: false),
        new(Role.AirFlow, InputUse.Auxiliary, Required: false),
        new(Role.Temperature, InputUse.Auxiliary, Required: false),
        new(Role.ReturnFlow, InputUse.Auxiliary, Required: false),
        new(Role.RecycleFlow, InputUse.Auxiliary, Required: false),
        new(Role.Power, InputUse.Auxiliary, Required: false),
    ];

    public override Quantity? Output => OutputKind.Quantity;

    internal override OutputKind OutputKind => OutputKind.Oxygen;

    public override Role? Controlled => Role.AmmoniumOut;

    public override Role? Actuated => Role.Oxygen;

    public override double DefaultTarget => 2;

    public override bool HasZones => true;

    public override object CreateTuning() => new AerationTuning();

    public override IControlLaw CreateLaw(LawSetup setup)
    {
        if (((AerationTuning)setup.Tuning).Plans)
        {
            return new PlannedLaw(setup);
        }

        return setup.Outputs.Any(output => output.IsRecycle)
            ? throw new LawDesignException("Recycle", "is set by the plan, which needs Tuning:Tanks. Give the lane's tanks, or remove it.")
            : new CascadeLaw(setup);
    }

    internal override ISoftSensor? CreateSoftSensor(LawSetup setup, IReadOnlyList<LoopInput> inputs, IReadOnlyList<LoopOutput> outputs) =>
        LaneSensor.For(setup, inputs, outputs);

    internal override IEnumerable<AbsentEstimate> Absent(LawSetup setup) => LaneSensor.Absent(setup) is { } absent ? [absent] : [];

    internal override GuardPolicy CreateGuard(LawSetup setup) => new LaneGuard(setup);

    public override IEnumerable<string> Warnings(LawSetup setup)
    {
        var tuning = (AerationTuning)setup.Tuning;
        foreach (var warning in tuning.Plans ? new LaneDesign(setup, Zone.All(setup)).Warnings() : [])
        {
            yield return warning;
        }

        if (!setup.Inputs.Contains(Role.WaterFlow))
        {
            yield return "There is no WaterFlow input, so no learned model is adopted and model-based fault detection is off: without the load, a fit would mistake the controller's reaction for the plant's.";
        }

        string[] metered = [.. setup.ZoneInputs.Where(input => input.Role == Role.AirFlow).Select(input => input.Zone)];
        var unmetered = Zone.All(setup).Where(zone => zone.Name.Length == 0 ? !setup.Inputs.Contains(Role.AirFlow) : !metered.Contains(zone.Name));
        if (metered.Length > 0 && string.Join(" and ", unmetered.Select(LaneDesign.NameOf)) is { Length: > 0 } names)
        {
            yield return $"Zones have air meters of their own, but not {names}. Totals and trials leave that air out.";
        }

        if (tuning.Dither > 0 && !(tuning.Adapt && setup.Inputs.Contains(Role.WaterFlow)))
        {
            yield return "Tuning:Dither moves the setpoint so that a model can be learned, but this loop adopts none. Set it to 0.";
        }

        if (tuning.MeanLoad is not null && !(setup.Inputs.Contains(Role.WaterFlow) && setup.Inputs.Contains(Role.AmmoniumIn)))
        {
            yield return "Tuning:MeanLoad is not used, since a load in kg N/d needs both WaterFlow and AmmoniumIn.";
        }
    }

    internal override IReadOnlyList<SetpointPart> FurtherParts { get; } =
        [SetpointPart.Plan, SetpointPart.Dither, SetpointPart.Handover, SetpointPart.Cap];

    internal override bool TargetIsMean(object? tuning) => tuning is AerationTuning { Plans: true };
}
