using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;

namespace Edge.Studies.Bsm1;

/// <summary>A plant for a study of weeks or months: what it is, and what its owner knows of it. The defaults are BSM1's tanks with a wandering load.</summary>
/// <param name="Seed">Of its influent and its probes' noise.</param>
internal sealed record StudyPlant(ulong Seed)
{
    /// <summary>Before day 0, at DO 2 and under the mean load, so that the sludge suits the tanks and the temperature.</summary>
    private static readonly TimeSpan Settling = TimeSpan.FromDays(40);

    public Bsm1Variant Variant { get; init; } = Bsm1Variant.Published;

    /// <summary>The nitrifiers' half-saturation for oxygen, mg/L.</summary>
    public double OxygenAffinity { get; init; } = 0.4;

    /// <summary>The dry flow, over BSM1's.</summary>
    public double Load { get; init; } = 1;

    /// <summary>The daily cycle, over the built-in influent's.</summary>
    public double Peaks { get; init; } = 1;

    /// <summary>The dry weather that wanders; null for the built-in one.</summary>
    public IInfluent? DryWeather { get; init; }

    /// <summary>The internal recycle, m³/d; null where the benchmark's nitrate loop sets it and a meter reads it.</summary>
    public double? FixedRecycle { get; init; }

    public bool InletProbe { get; init; } = true;

    /// <summary>Where the ammonium is measured and scored.</summary>
    public int ProbeTank { get; init; } = Bsm1Plant.Tanks;

    /// <summary>The volumes on the drawings, m³; null when they are right.</summary>
    public IReadOnlyList<double>? StatedVolumes { get; init; }

    /// <summary>The flow-weighted mean of the ammonium that is wanted, mg N/L.</summary>
    public double Target { get; init; } = 3;

    public double MinOxygen { get; init; } = 0.5;

    public double MaxOxygen { get; init; } = 3;

    public int Days { get; init; } = 56;

    /// <summary>Whether the simulator takes its quick steps.</summary>
    public bool Quick { get; init; } = true;

    public IInfluent Influent() => new WanderingInfluent(DryWeather ?? new GeneratedInfluent(Seed, rain: false) { Peaks = Peaks }, Seed) { Load = Load }.Tabulate(Days + 1);

    /// <summary>The plant on day 0.</summary>
    public Bsm1Plant Start(CancellationToken stop = default)
    {
        var plant = Bsm1Start.Controlled();
        (plant.Time, plant.Quick, plant.Parameters) = (-Settling, true, new Asm1Parameters { KOA = OxygenAffinity });
        plant.Variant = Variant;
        plant.Handles.ReturnSludge *= Load;
        plant.Handles.WasteSludge *= Load;
        plant.Handles.InternalRecycle = FixedRecycle ?? plant.Handles.InternalRecycle;
        var mean = ConstantInfluent.Bsm1.At(0);
        new ControlledPlant(plant, Strategy.FixedOxygen, noiseSeed: null, FixedRecycle is not null).Run(Settling, new ConstantInfluent(mean with { Flow = Load * mean.Flow }), stop);
        plant.Quick = Quick;
        return plant;
    }

    public override string ToString() => string.Join(", ", new[]
    {
        $"seed {Seed}", $"{Variant.Volumes.Sum():0} m³", $"{Variant.Season.At(Days / 2.0):0.0} to {Variant.Season.At(Days):0.0} °C", $"load {Load:0.00}", $"K {OxygenAffinity:0.00}", $"target {Target}",
        Variant.NightReturn > 0 ? "night returns" : null,
        InletProbe ? null : "no inlet probe",
        StatedVolumes is null ? null : $"volumes stated {100 * ((StatedVolumes.Sum() / Variant.Volumes.Sum()) - 1):+0;-0} %",
        FixedRecycle is null ? null : "fixed recycle",
    }.OfType<string>());
}
