using Edge.Control.Laws;
using Edge.Control.Supervision;

namespace Edge.Control.Tests.Loops;

public class ContainedLawTests
{
    private const int Day = 1440;

    private readonly Bench _bench = new();

    public ContainedLawTests() => _bench.Run(Day);

    [Theory]
    [InlineData(1)]
    [InlineData(10)]
    public void Readings_that_make_the_law_fail_cost_only_what_it_learned_since_its_last_sound_state(int cycles)
    {
        _bench.Type.Script = (_, _) => throw new ArithmeticException("singular");
        _bench.Run(cycles);
        var gaps = new List<TimeSpan>();
        _bench.Type.Script = (input, output) =>
        {
            gaps.Add(input.Elapsed);
            output.Setpoints[0] = 50;
        };
        _bench.Run(3);

        Assert.InRange(_bench.Type.Memory, Day - 360, Day);
        Assert.Equal(Day + cycles + 3, _bench.Type.Memory - 3 + gaps.Sum(gap => gap.TotalMinutes));
        Assert.Equal(LoopState.Controlling, _bench.Loop.State);
        Assert.Null(_bench.Loop.TakeAbandoned());
    }

    [Fact]
    public void A_memory_that_fails_again_is_given_up_and_handed_over_for_keeping()
    {
        _bench.Type.Script = (LawInput _, LawOutput output) => output.Setpoints[0] = _bench.Type.Memory > 100 ? double.NaN : 50;
        _bench.Run(5);

        Assert.Equal((3, LoopState.Controlling), (_bench.Type.Memory, _bench.Loop.State));
        Assert.InRange((int)_bench.Loop.TakeAbandoned()["control"]["law"]["steps"], Day - 360, Day);
        Assert.Null(_bench.Loop.TakeAbandoned());
    }
}
