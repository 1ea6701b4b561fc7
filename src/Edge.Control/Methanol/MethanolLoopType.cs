using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Methanol.Guarding;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Methanol;

/// <summary>Doses carbon to a denitrifier so that its outlet nitrite, or else its nitrate or NOx, stays at the target.</summary>
public sealed class MethanolLoopType : LoopType
{
    private readonly ControlledValue _held;

    public MethanolLoopType()
        : this(ControlledValue.Nitrite)
    {
    }

    private MethanolLoopType(ControlledValue held)
    {
        var onNitrite = held == ControlledValue.Nitrite;
        _held = held;
        Inputs =
        [
            new(Role.WaterFlow, InputUse.Feedforward, Required: true),
            new(Role.NitrateIn, InputUse.Feedforward, Required: true),
            new(Role.NitriteOut, InputUse.Feedback, Required: onNitrite) { Instead = "another outlet probe: NitrateOut or NOxOut" },
            new(Role.NitrateOut, onNitrite ? InputUse.Auxiliary : InputUse.Feedback, Required: !onNitrite),
            new(Role.Dose, InputUse.Auxiliary, Required: false),
            new(Role.NitrateBed, InputUse.Auxiliary, Required: false),
            new(Role.NitriteBed, InputUse.Auxiliary, Required: false),
        ];
    }

    public override string Name => "Methanol";

    public override IReadOnlyList<InputSpec> Inputs { get; }

    public override Quantity? Output => OutputKind.Quantity;

    internal override OutputKind OutputKind => OutputKind.Dose;

    public override Role? Controlled => _held.Probe();

    public override Role? Actuated => Role.Dose;

    public override double DefaultTarget => _held == ControlledValue.Nitrite ? 0.8 : 2;

    internal override IReadOnlyList<Resource> Resources => [Resource.Carbon, Resource.CarbonAsApplied];

    internal override IReadOnlyList<SetpointPart> FurtherParts { get; } = [SetpointPart.Handover, SetpointPart.Cap, SetpointPart.Held];

    public override object CreateTuning() => new MethanolTuning();

    public override IControlLaw CreateLaw(LawSetup setup) => new DenitrifierLaw(setup);

    public override IEnumerable<string> Warnings(LawSetup setup)
    {
        var tuning = (MethanolTuning)setup.Tuning;
        if (tuning.BedArea is null && (setup.Inputs.Contains(Role.NitrateBed) || setup.Inputs.Contains(Role.NitriteBed)))
        {
            yield return "Probes in the bed are only recorded until Tuning:BedArea and Tuning:BedDepth switch on the observer.";
        }

        if (tuning.BedProbePosition < 0.45 && setup.Inputs.Contains(Role.NitriteBed))
        {
            yield return "The observer's gains suit probes at mid-depth. With NitriteBed nearer the inlet, the profile behind it can be worse than with none.";
        }

        if (tuning is { BedArea: not null, LiftedModes: false, Modes: < 51 })
        {
            yield return "With Tuning:LiftedModes off and fewer than 51 modes, the estimated nitrate and carbon are far out.";
        }

        if (tuning.LearnsBase && tuning.NitrateAllowance != new MethanolTuning().NitrateAllowance)
        {
            yield return "Tuning:NitrateAllowance has no effect, since the base is learned. Set Tuning:CarbonPerNitrate too for a fixed base.";
        }

        if (tuning.AssumesDemand)
        {
            yield return $"The ceiling of the dose rests on a default demand of {tuning.Carbon.Demand} g COD per g N, that of {tuning.CarbonSource}. " +
                "A filter that needs more is under-dosed. Set Tuning:CarbonDemand to what yours needs.";
        }

        if (tuning.Feedback == MethanolFeedback.None)
        {
            yield break;
        }

        if (_held == ControlledValue.Nitrate)
        {
            yield return "The only outlet probe reads nitrate, so nitrite can leave unseen. Check it against grab samples. If the probe reads NOx, name it NOxOut.";
        }
        else if (!setup.Inputs.Contains(Role.NitrateOut))
        {
            yield return "There is no outlet nitrate, so nothing guards against the far side of the nitrite peak: a starved filter also shows little nitrite. " +
                "Add NitrateOut or NOxOut to the inputs.";
        }
        else if (!tuning.Guard && _held == ControlledValue.Nitrite)
        {
            yield return "Tuning:Guard is off, so the loop can settle on the starved side of the nitrite peak, where nitrate passes untreated.";
        }

        if (tuning is { Feedback: MethanolFeedback.Ip, Alpha: > 0 })
        {
            yield return "Tuning:Alpha is positive, so high nitrite lowers the dose. On a filter that removes its nitrate it must be negative.";
        }
    }

    internal override GuardPolicy CreateGuard(LawSetup setup) => new CarbonPolicy((MethanolTuning)setup.Tuning, _held);

    internal override LoopType For(ICollection<Role> inputs) => ControlledValues.Of(inputs) is var held && held == _held ? this : new MethanolLoopType(held);
}
