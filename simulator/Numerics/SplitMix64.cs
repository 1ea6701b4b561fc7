namespace Edge.Simulator.Numerics;

/// <summary>Random numbers that are the same for a seed on every machine and .NET version (Steele, Lea and Flood's generator).</summary>
public sealed class SplitMix64(ulong seed)
{
    private const ulong Increment = 0x9E3779B97F4A7C15;
    private ulong _state = seed;

    /// <summary>A stream of its own for each name, so that adding a probe leaves the others' noise as it was.</summary>
    public static SplitMix64 For(ulong seed, string name) => new(name.Aggregate(Mix(seed), (hash, letter) => Mix(hash + Increment + letter)));

    /// <summary>Uniform between 0 and 1, both excluded.</summary>
    public double NextUniform() => ToUniform(Mix(_state += Increment));

    /// <summary>Mean 0 and standard deviation 1, by Box and Muller: √(−2·ln U₁)·cos(2π·U₂).</summary>
    public double NextNormal() => Math.Sqrt(-2 * Math.Log(NextUniform())) * Math.Cos(2 * Math.PI * NextUniform());

    /// <summary>One draw of a stream, without the draws before it.</summary>
    internal static double UniformAt(ulong seed, int stream, long index) =>
        ToUniform(Mix(Mix(Mix(seed) + (ulong)stream * Increment) + (ulong)index * Increment));

    private static double ToUniform(ulong bits) => ((bits >> 11) + 0.5) / (1UL << 53);

    private static ulong Mix(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
