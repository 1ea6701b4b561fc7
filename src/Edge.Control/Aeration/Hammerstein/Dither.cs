using Edge.Control.Laws;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>An offset that owes nothing to the load, so that the setpoint's own effect can be told from the load's.</summary>
internal static class Dither
{
    private static readonly TimeSpan Hold = TimeSpan.FromHours(4);

    /// <summary>0 for a loop with no name.</summary>
    public static ulong SeedOf(string name) => StableHash.Of(name) ^ StableHash.Of("");

    /// <summary>Uniform in ±1 and new every four hours. It is a hash of the clock, so a restart or a replay repeats it.</summary>
    /// <param name="clock">The loop's.</param>
    /// <param name="seed">From the loop's name, so that lanes that were started together move neither alike nor at once.</param>
    public static double At(TimeSpan clock, ulong seed)
    {
        // The SplitMix64 mixer.
        var bits = seed + (((((ulong)clock.Ticks + (seed % (ulong)Hold.Ticks)) / (ulong)Hold.Ticks) + 1) * 0x9E3779B97F4A7C15);
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return (2.0 * (bits ^ (bits >> 31)) / ulong.MaxValue) - 1;
    }
}
