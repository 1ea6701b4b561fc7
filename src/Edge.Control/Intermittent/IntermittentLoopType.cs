using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Intermittent;

/// <summary>Holds the ammonium of a ditch or a single tank by switching its air on and off.</summary>
internal sealed class IntermittentLoopType : LoopType
{
    public override string Name => "Intermittent";

    public override IReadOnlyList<InputSpec> Inputs { get; } =
    [
        // The learned day can stand in for much longer than a model can.
        new(Role.AmmoniumOut, InputUse.Feedback, Required: true) { FallbackFor = TimeSpan.FromDays(7) },
        new(Role.NitrateOut, InputUse.Auxiliary, Required: false) { GoesInTurns = true },
        new(Role.Oxygen, InputUse.Auxiliary, Required: false) { GoesInTurns = true },

        // A small plant is often fed by a pump that starts and stops.
        new(Role.WaterFlow, InputUse.Auxiliary, Required: false) { GoesInTurns = true },
        new(Role.Temperature, InputUse.Auxiliary, Required: false),
        new(Role.AirFlow, InputUse.Auxiliary, Required: false),
        new(Role.Power, InputUse.Auxiliary, Required: false),
    ];

    public override Quantity? Output => OutputKind.Quantity;

    internal override OutputKind OutputKind => OutputKind.OxygenOrRest;

    public override Role? Controlled => Role.AmmoniumOut;

    public override Role? Actuated => Role.Oxygen;

    public override double DefaultTarget => 2;

    internal override IReadOnlyList<Resource> Resources => [Resource.Electricity, Resource.Air, Resource.BlowerHours];

    internal override IReadOnlyList<SetpointPart> FurtherParts { get; } = [SetpointPart.Turn];

    public override object CreateTuning() => new IntermittentTuning();

    public override IControlLaw CreateLaw(LawSetup setup) => new IntermittentLaw(setup);

    internal override GuardPolicy CreateGuard(LawSetup setup) => new TurnsPolicy(setup.Outputs[0], (IntermittentTuning)setup.Tuning);

    internal override bool TargetIsMean(object? tuning) => true;

    public override IEnumerable<string> Warnings(LawSetup setup)
    {
        if (setup.Outputs[0].IsSwitch && !setup.Inputs.Contains(Role.Oxygen))
        {
            yield return "The Output only switches the air, and there is no Oxygen input, so no run ends early for a surplus of oxygen.";
        }

        if (setup.Model is not null)
        {
            yield return "Model is not used, since this loop needs none.";
        }
    }
}
