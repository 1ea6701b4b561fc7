using Edge.Simulator.ActivatedSludge;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Tests.Aeration;

public class FaultDetectionTests(ITestOutputHelper log)
{
    private static readonly Dictionary<string, (Action<ClosedLoop> Start, string Alarm)> Faults = new()
    {
        ["ammonium probe +1"] = (run => run.ProbeError = (1, 0), "ammonium-above-model"),
        ["ammonium probe -1"] = (run => run.ProbeError = (-1, 0), "ammonium-below-model"),
        ["ammonium probe +2"] = (run => run.ProbeError = (2, 0), "ammonium-above-model"),
        ["growth -20 %"] = (run => run.Plant.Tank.Parameters = new Asm1Parameters { MuA = 0.4 }, "ammonium-above-model"),
        ["DO probe +0.5"] = (run => run.ProbeError = (0, 0.5), "ammonium-above-model"),
    };

    public static TheoryData<string> FaultNames => [.. Faults.Keys];

    [Theory]
    [MemberData(nameof(FaultNames))]
    public void A_fault_is_found_within_two_days(string fault) => Assert.InRange(HoursToFind(fault, seed: 1), 0.25, 48);

    [Theory(Explicit = true)]
    [MemberData(nameof(FaultNames))]
    public void A_fault_is_found_in_most_of_20_runs(string fault)
    {
        var found = Enumerable.Range(1, 20).Select(seed => HoursToFind(fault, seed)).Where(double.IsFinite).ToList();
        log.WriteLine($"{fault}: {found.Count} of 20 (aim: 15), median {found.Median():0.0} h, longest {found.Max():0.0} h");
        Assert.InRange(found.Count, 15, 20);
    }

    [Fact]
    public void The_alarm_stands_and_bars_adoption_until_the_probe_is_mended()
    {
        var run = new ClosedLoop(seed: 2, ClosedLoop.FeedbackOnly()).Run(16);
        run.ProbeError = (2, 0);
        var version = run.Run(0.5).Loop.Result.ModelVersion;
        run.Run(4, () => Assert.Single(run.Loop.Alarms.Active));
        Assert.Equal(version, run.Loop.Result.ModelVersion);
        run.ProbeError = default;
        Assert.Empty(run.Run(2).Loop.Alarms.Active);
    }

    [Fact(Explicit = true)]
    public void False_alarms_are_rare_once_the_watch_has_begun()
    {
        var tank = 0;
        for (ulong seed = 1; seed <= 20; seed++)
        {
            var run = new ClosedLoop(seed, ClosedLoop.FeedbackOnly());
            run.Run(14 + 30, () => tank += run.Loop.Alarms.Changes.Count(change => change.Raised));
        }

        var demo = Enumerable.Range(1, 10).Sum(seed => new DemoLane((ulong)seed).Run(days: 14 + 60).Alarms);
        log.WriteLine($"In 600 days: {tank} on the single tank, {demo} on the demo plant (aim: at most 3 on each, which is 2 a year).");
        Assert.InRange(Math.Max(tank, demo), 0, 7);
    }

    private static double HoursToFind(string fault, int seed)
    {
        var run = new ClosedLoop((ulong)seed, ClosedLoop.FeedbackOnly()).Run(22 + (0.35 * seed));
        Faults[fault].Start(run);
        var (start, hours) = (run.Day, double.NaN);
        run.Run(2, () => hours = double.IsNaN(hours) && run.Loop.Alarms.Changes.Any(change => change.Raised && change.Kind.Code == Faults[fault].Alarm) ? 24 * (run.Day - start) : hours);
        return hours;
    }
}
