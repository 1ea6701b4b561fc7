using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Influents;
using Edge.Simulator.Numerics;

namespace Edge.Simulator.Plant;

/// <summary>What all process units share: the time, the sewer and the seed.</summary>
internal sealed class Site(PlantOptions options, DateTimeOffset now)
{
    private readonly DateTimeOffset _dayZero = options.Influent is null ? FirstMonday : options.Start;

    /// <summary>Day 0 of a built-in influent.</summary>
    public static DateTimeOffset FirstMonday { get; } = new(1970, 1, 5, 0, 0, 0, TimeSpan.Zero);

    public DateTimeOffset Now { get; set; } = now;

    public TimeSpan SamplePeriod => options.SamplePeriod;

    public IInfluent Influent { get; } = options.Influent ?? new GeneratedInfluent(options.Seed);

    /// <summary>Now, as the influent counts time.</summary>
    public TimeSpan InfluentTime => Now - _dayZero;

    /// <summary>The raw wastewater now. Its dry-weather mean is <see cref="ConstantInfluent.Bsm1"/>.</summary>
    public Wastewater Sewage => Influent.At(InfluentTime.TotalDays);

    public SplitMix64 Noise(string name) => SplitMix64.For(options.Seed, name);
}
