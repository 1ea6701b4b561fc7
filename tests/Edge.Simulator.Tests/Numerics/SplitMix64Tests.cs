using Edge.Simulator.Numerics;

namespace Edge.Simulator.Tests.Numerics;

public class SplitMix64Tests
{
    [Fact]
    public void Seed_one_gives_the_draws_of_an_independent_implementation()
    {
        var random = new SplitMix64(1);
        Assert.All([-0.02824975, -0.22791952, 0.10309095], expected => Assert.Equal(expected, random.NextNormal(), 1e-8));
    }

    [Fact]
    public void Streams_of_two_names_are_standard_normal_and_uncorrelated()
    {
        var (first, second) = (SplitMix64.For(1, "Tank3"), SplitMix64.For(1, "Tank4"));
        var pairs = Enumerable.Range(0, 20_000).Select(_ => (A: first.NextNormal(), B: second.NextNormal())).ToArray();

        Assert.Equal(0, pairs.Average(pair => pair.A), 0.03);
        Assert.Equal(1, pairs.Average(pair => pair.A * pair.A), 0.04);
        Assert.Equal(0, pairs.Average(pair => pair.A * pair.B), 0.03);
    }
}
