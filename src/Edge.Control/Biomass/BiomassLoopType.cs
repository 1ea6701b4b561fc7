using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.MultiObserver;

namespace Edge.Control.Biomass;

/// <summary>Estimates the living biomass and the substrate of an aerated tank. It writes no setpoint.</summary>
internal sealed class BiomassLoopType : LoopType
{
    // 1/d. A faster pole would need steps of under a quarter of a second.
    private const double FastestPole = 345_600;

    public override string Name => "Biomass";

    public override IReadOnlyList<InputSpec> Inputs { get; } =
    [
        new(Role.WaterFlow, InputUse.Feedforward, Required: true),
        new(Role.AirFlow, InputUse.Feedforward, Required: true),
        new(Role.Oxygen, InputUse.Feedback, Required: true),
        new(Role.SubstrateIn, InputUse.Feedforward, Required: true),
        new(Role.Substrate, InputUse.Auxiliary, Required: false),
        new(Role.BiomassIn, InputUse.Feedforward, Required: false),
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

        var tank = tuning.Tank();
        var box = tuning.Box(tank);
        RequireRange("WaterFlow", box.Min.Dilution * tank.Volume / 24, box.Max.Dilution * tank.Volume / 24);
        RequireRange("AirFlow", box.Min.AirFlow / 24, box.Max.AirFlow / 24);
        RequireRange("Activity", box.Min.Activity, box.Max.Activity);
        return ObserverGains.TryDesign(tank, box, tuning.Design) is { FastestPole: < FastestPole } gains
            ? new BiomassLaw(tuning, gains, setup.SamplePeriod)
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
    }

    private static void RequireRange(string name, double min, double max)
    {
        if (!(max > min))
        {
            throw new LawDesignException($"Tuning:Max{name}", $"is {max:G6}, which is not above Min{name} ({min:G6}). Set the two to the range that the tank runs in.");
        }
    }
}
