using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.MultiObserver;

namespace Edge.Control.Biomass;

/// <summary>Estimates the living biomass and the substrate of an aerated tank. It writes no setpoint.</summary>
/// <param name="hasAnalyser">False for the form that takes the feed's COD from its tuning.</param>
internal sealed class BiomassLoopType(bool hasAnalyser = true) : LoopType
{
    // 1/d. A faster pole would need steps of under a quarter of a second.
    private const double FastestPole = 345_600;

    public override string Name => "Biomass";

    public override IReadOnlyList<InputSpec> Inputs { get; } =
    [
        new(Role.WaterFlow, InputUse.Feedforward, Required: true),
        new(Role.AirFlow, InputUse.Feedforward, Required: true),
        new(Role.Oxygen, InputUse.Feedback, Required: true),
        new(Role.SubstrateIn, InputUse.Feedforward, Required: hasAnalyser) { Instead = "Tuning:SubstrateIn" },
        new(Role.Substrate, InputUse.Auxiliary, Required: false),
        new(Role.BiomassIn, InputUse.Feedforward, Required: false),
        new(Role.AmmoniumIn, InputUse.Feedforward, Required: false),
        new(Role.AmmoniumOut, InputUse.Feedback, Required: false),
    ];

    public override Quantity? Output => null;

    public override Role? Controlled => null;

    public override object CreateTuning() => new BiomassTuning();

    public override IControlLaw CreateLaw(LawSetup setup)
    {
        var tuning = (BiomassTuning)setup.Tuning;
        if (setup.Model is not null)
        {
            throw new LawDesignException("Model", "has no meaning for a Biomass loop. Remove it, and describe the tank under Tuning.");
        }

        if (tuning.Design == ObserverDesign.Published && !setup.Inputs.Contains(Role.Substrate))
        {
            throw new LawDesignException("Tuning:Design", "is Published, which needs a Substrate input. Add one, or set it to OxygenOnly.");
        }

        if (tuning.SubstrateIn is null && !setup.Inputs.Contains(Role.SubstrateIn))
        {
            throw new LawDesignException(
                "Inputs:SubstrateIn", "is missing, and a loop of type Biomass needs it. Give its Node and Unit, or else the laboratory's usual COD as Tuning:SubstrateIn.");
        }

        var tank = tuning.Tank();
        var box = tuning.Box(tank);
        RequireRange("WaterFlow", box.Min.Dilution * tank.Volume / 24, box.Max.Dilution * tank.Volume / 24);
        RequireRange("AirFlow", box.Min.AirFlow / 24, box.Max.AirFlow / 24);
        RequireRange("Activity", box.Min.Activity, box.Max.Activity);
        return ObserverGains.TryDesign(tank, box, tuning.Design) is { FastestPole: < FastestPole } gains
            ? new BiomassLaw(tuning, gains, setup.SamplePeriod, Lacking(setup).Length == 0)
            : throw new LawDesignException(
                "Tuning", "describes a tank for which no usable observer was found. Check the units of Volume and OxygenTransfer, and narrow the ranges of flow, air and activity.");
    }

    public override IEnumerable<string> Warnings(LawSetup setup)
    {
        var tuning = (BiomassTuning)setup.Tuning;
        if (tuning.Volume is null || tuning.OxygenTransfer is null)
        {
            yield return "Tuning does not give both Volume and OxygenTransfer, so the simulated tank's figures stand in. The biomass estimate is only as right as these two.";
        }

        if (Lacking(setup) is [var other])
        {
            yield return $"There is no {other} input, so the one ammonium probe is not used, and the nitrifiers' oxygen counts as the heterotrophs'.";
        }
    }

    internal override IEnumerable<AbsentEstimate> Absent(LawSetup setup) =>
        Lacking(setup) is [_, ..] lacking ? [new([BiomassLaw.NitrifierUptake.Name], lacking)] : [];

    internal override LoopType For(ICollection<Role> inputs) => inputs.Contains(Role.SubstrateIn) ? this : new BiomassLoopType(hasAnalyser: false);

    private static Role[] Lacking(LawSetup setup) => [.. new[] { Role.AmmoniumIn, Role.AmmoniumOut }.Except(setup.Inputs)];

    private static void RequireRange(string name, double min, double max)
    {
        if (!(max > min))
        {
            throw new LawDesignException($"Tuning:Max{name}", $"is {max:G6}, which is not above Min{name} ({min:G6}). Set the two to the range that the tank runs in.");
        }
    }
}
