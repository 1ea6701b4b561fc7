using Edge.Simulator.Numerics;

namespace Edge.Studies.Tests.Upsets;

/// <summary>Seeded draws.</summary>
internal sealed class Dice(ulong seed, string name)
{
    private readonly SplitMix64 _random = SplitMix64.For(seed, name);

    public double Between(double low, double high) => double.Lerp(low, high, _random.NextUniform());

    public bool OneIn(int throws) => Between(0, throws) < 1;

    public T Pick<T>(params IReadOnlyList<T> choices) => choices[(int)Between(0, choices.Count)];

    /// <summary>A whole number of hours between two numbers of days.</summary>
    public TimeSpan Days(double low, double high) => TimeSpan.FromHours(Math.Round(24 * Between(low, high)));
}
