using Edge.Control.Alarms;
using Edge.Control.Loops;
using Edge.Control.Signals;

namespace Edge.Control.Tests.Loops;

/// <summary>An alarm ends only when its condition is seen to be gone.</summary>
public class UnseenAlarmTests
{
    private static readonly AlarmKind Trouble = new("trouble", AlarmPriority.Medium, "Something is wrong.", "Look.");

    private static readonly Dictionary<string, Action<LoopReadings>> Blinds = new()
    {
        ["wash"] = readings => readings.Wash = Reading.Of(true),
        ["hold"] = readings => readings.Hold = Reading.Of(true),
        ["lost probe"] = readings => readings[ScriptedLoopType.Feedback] = Reading.Bad,
        ["lost link"] = readings => readings.Link = Control.Supervision.LinkState.Lost,
    };

    public static TheoryData<string> Names => [.. Blinds.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_laws_alarm_stands_while_the_law_cannot_see(string blind)
    {
        var bench = new Bench();
        bench.Type.Script = (_, output) =>
        {
            output.Setpoints[0] = 50;
            output.Raise(Trouble);
        };
        bench.Run(3);
        bench.Wants(50);

        bench.Run(90, Blinds[blind]);
        Assert.Contains(Trouble, bench.Loop.Alarms.Active);

        bench.Run(10);
        Assert.DoesNotContain(Trouble, bench.Loop.Alarms.Active);
    }

    [Fact]
    public void A_probes_alarm_stands_through_a_wash()
    {
        var bench = new Bench();
        bench.Run(3);
        bench.Run(10, Blinds["lost probe"]);

        bench.Run(30, Blinds["lost probe"] + Blinds["wash"]);

        Assert.Equal([true], bench.Alarms.Select(change => change.Raised));
    }
}
