using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.Lpv;

namespace Edge.Control.Nitrifier;

/// <summary>Holds the outlet ammonium of a nitrifying biofilter by moving its air flow.</summary>
internal sealed class NitrifierLoopType : LoopType
{
    public override string Name => "Nitrifier";

    public override IReadOnlyList<InputSpec> Inputs { get; } =
    [
        new(Role.WaterFlow, InputUse.Feedforward, Required: true),
        new(Role.AirFlow, InputUse.Feedforward, Required: true),
        new(Role.AmmoniumIn, InputUse.Feedforward, Required: true),
        new(Role.AmmoniumOut, InputUse.Feedback, Required: false),
    ];

    public override Quantity? Output => OutputKind.Quantity;

    internal override OutputKind OutputKind => OutputKind.Air;

    public override Role? Controlled => Role.AmmoniumOut;

    public override Role? Actuated => Role.AirFlow;

    public override double DefaultTarget => 4;

    internal override IReadOnlyList<SetpointPart> FurtherParts { get; } = [SetpointPart.Handover];

    public override object CreateTuning() => new NitrifierTuning();

    public override IControlLaw CreateLaw(LawSetup setup)
    {
        var model = ModelOf(setup);
        var (known, allowed) = (model.Range.AirFlow, setup.Outputs[0]);
        var limits = new Interval(Math.Max(known.Min, allowed.Min), Math.Min(known.Max, allowed.Max));
        return limits.Width > 0 ? new NitrifierLaw(setup, model, limits) : throw new LawDesignException(
            "Output", $"allows {allowed.Min:G5} to {allowed.Max:G5} Nm3/h, and the model knows only {known.Min:G5} to {known.Max:G5} Nm3/h. Check the units of both.");
    }

    internal override GuardPolicy CreateGuard(LawSetup setup) => new NitrifierGuard(setup);

    public override IEnumerable<string> Warnings(LawSetup setup)
    {
        if (!setup.Inputs.Contains(Role.AmmoniumOut))
        {
            yield return "There is no AmmoniumOut input, so nothing corrects the model as the filter changes. Compare its estimate with laboratory samples.";
        }

        if (Written(setup).Model is { AirFlow.Unit: null } or { WaterFlow.Unit: null })
        {
            yield return "The model does not state the units of its flows, so they are taken to be those of the loop's inputs. edge identify lpv --unit states them.";
        }
    }

    private static FilterModel ModelOf(LawSetup setup)
    {
        var (key, model) = Written(setup);
        return model.ForControl(key, setup);
    }

    private static (string Key, NitrifierModel Model) Written(LawSetup setup) => (((NitrifierTuning)setup.Tuning).Model, setup.Model) switch
    {
        (null, null) => throw new LawDesignException(
            "Model", "is missing, and a Nitrifier loop cannot run without one. Make it from a record with: edge identify lpv FILE --out nitrifier.json"),
        ({ } inline, null) => ("Tuning:Model", inline),
        (null, { } text) => ("Model", FromFile(text)),
        _ => throw new LawDesignException("Model", "names a file, and Tuning:Model gives a model too. Keep one of them."),
    };

    private static NitrifierModel FromFile(string text)
    {
        try
        {
            var file = NitrifierModelFile.Parse(text);
            return file.FitForControl ? file.Model : throw new LawDesignException("Model", $"is not fit for control. {file.Reason} Identify it again from a step test.");
        }
        catch (InvalidDataException error)
        {
            throw new LawDesignException("Model", error.Message);
        }
    }
}
