using CsCheck;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Tests.Loops;
using Edge.Control.Trials;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Trials;

public class TrialTests
{
    private static readonly DateTimeOffset Monday = new(2026, 1, 5, 9, 30, 0, TimeSpan.Zero);

    [Fact]
    public void Each_pair_has_one_block_of_each_arm_and_the_coins_are_fair_and_independent()
    {
        var schedules = Enumerable.Range(0, 500).Select(day => TrialSchedule.Draw(new TrialOptions(), "lane", "Aeration", Monday.AddDays(day)).Turns()).ToList();

        Assert.All(schedules, turns => Assert.Matches("^(EP|PE){28}$", turns));
        Assert.Equal(500, schedules.Distinct().Count());
        Assert.All(Enumerable.Range(0, 28), pair => Assert.InRange(schedules.Count(turns => turns[2 * pair] == 'E'), 210, 290));
        Assert.InRange(schedules.Average(turns => Enumerable.Range(1, 27).Count(pair => turns[2 * pair] == turns[(2 * pair) - 1])), 13, 14);
    }

    [Fact]
    public void Units_take_opposite_turns_and_other_loops_have_coins_of_their_own()
    {
        static string Turns(string name, int? place, int lateBy = 0) => TrialSchedule.Draw(new TrialOptions { Place = place }, name, "Aeration", Monday.AddSeconds(lateBy)).Turns();

        Assert.All(Turns("lane1", 0).Zip(Turns("lane2", 1, lateBy: 5)), block => Assert.NotEqual(block.First, block.Second));
        Assert.Equal(Turns("lane1", 0), Turns("lane3", 2));
        Assert.InRange(Turns("north", null).Zip(Turns("south", null)).Count(block => block.First == block.Second), 10, 46);
    }

    [Fact]
    public void A_schedule_is_stored_whole_and_a_later_format_is_refused()
    {
        Gen.Select(Gen.Long[0, 1L << 55], Gen.Long[1, TimeSpan.TicksPerDay * 9], Gen.Int[2, 10_000], Gen.ULong, Gen.Bool)
            .Select((start, block, blocks, seed, opposite) => new TrialSchedule(Monday.AddTicks(start), TimeSpan.FromTicks(block), blocks, seed, opposite))
            .Check(schedule => Assert.Equal(schedule, TrialSchedule.FromText(schedule.ToText())));

        // A trial that is under way must go on with the same coins in every later release.
        Assert.Equal("EPPEPEEPPEPEPEEP", TrialSchedule.FromText("1 639031680000000000 864000000000 16 0 0").Turns());
        Assert.Throws<InvalidDataException>(() => TrialSchedule.FromText("2 1 1 2 0 0"));
    }

    [Fact]
    public void The_loop_asks_for_its_own_blocks_learns_in_all_and_keeps_the_loop_afterwards()
    {
        var bench = new Bench(Options());
        List<(bool Requests, bool OwnTurn)> cycles = [];
        bench.Type.Script = (input, output) =>
        {
            output.Setpoints[0] = 50;
            cycles.Add((bench.Loop.Requests, input.OwnTurn));
        };
        bench.Run(14 * 60, readings => readings.Permit = Reading.Of(bench.Loop.Requests));

        Assert.Equal($"{bench.Loop.Trial.Schedule.Turns()}EE".SelectMany(turn => Enumerable.Repeat((turn == 'E', turn == 'E'), 60)), cycles);
        Assert.Empty(bench.Alarms);
    }

    [Fact]
    public void The_permit_decides_in_either_arm_and_one_that_ignores_the_request_is_alarmed()
    {
        var bench = new Bench(Options());
        for (var cycle = 0; cycle < 120; cycle++)
        {
            bench.Run(1, readings => readings.Permit = Reading.Of(!bench.Loop.Requests));
            Assert.Equal(bench.Loop.Readings.Permit.Value == 1, bench.Loop.WritesSetpoint);
        }

        Assert.Equal("request-ignored", bench.Alarms[0].Kind.Code);
    }

    [Fact]
    public void In_the_plants_turn_the_loop_beats_and_says_why_it_stands_back()
    {
        var bench = new Bench(Options());
        while (bench.Loop.Requests)
        {
            bench.Run();
        }

        bench.Run(1, readings => readings.Permit = Reading.Of(false));
        Assert.Equal((LoopState.Tracking, LoopStatus.Normal, Trial.PlantsTurn, true), (bench.Loop.State, bench.Loop.Status, bench.Loop.Reason, bench.Loop.Confirm(true)));
    }

    [Theory]
    [InlineData(0.5, 1, 12, true)]
    [InlineData(1, 1, 24, true)]
    [InlineData(0.5, 2, 6, false)]
    public void A_restart_keeps_the_schedule_more_days_lengthen_it_and_another_block_draws_a_new_one(double days, int hours, int blocks, bool kept)
    {
        var before = new Bench(Options());
        before.Run(100);
        var after = new Bench(Options() with { Target = 3, Trial = new TrialOptions { Days = days, Block = TimeSpan.FromHours(hours) } });
        StateArchive.Restore(after.Loop, StateArchive.Save(before.Loop));
        after.Run();

        var (old, now) = (before.Loop.Trial.Schedule, after.Loop.Trial.Schedule);
        Assert.Equal((blocks, kept, blocks != 12), (now.Blocks, now.Start == old.Start && now.Turns().StartsWith(old.Turns(), StringComparison.Ordinal), after.Loop.Trial.Rescheduled));
    }

    [Theory]
    [InlineData(10 * 365 * 24, true)]
    [InlineData(5, true)]
    [InlineData(-24, true)]
    [InlineData(2, false)]
    [InlineData(-1, false)]
    public void A_trial_that_the_clock_has_skipped_is_an_alarm_also_across_a_restart(int hours, bool isAlarm)
    {
        var (before, after) = (new Bench(Options()).Loop, new Bench(Options()).Loop);
        static bool AlarmStands(ControlLoop loop, DateTimeOffset time)
        {
            loop.Time = time;
            loop.Run(TimeSpan.FromMinutes(1));
            return loop.Alarms.Active.Any(alarm => alarm.Code == "trial-skipped");
        }

        Assert.False(AlarmStands(before, Monday));
        StateArchive.Restore(after, StateArchive.Save(before));

        Assert.Equal(isAlarm, AlarmStands(after, Monday.AddHours(hours)));
        Assert.DoesNotContain(Enumerable.Range(1, 40), half => AlarmStands(before, Monday.AddHours(half / 2.0)));
    }

    [Fact]
    public void A_trial_waits_for_the_loop_to_be_active_and_says_so()
    {
        var bench = new Bench(Options() with { Mode = LoopMode.Shadow });
        bench.Run(5);

        Assert.Null(bench.Loop.Trial.Schedule);
        Assert.Contains(bench.Loop.Warnings(), warning => warning.Contains("once the loop is Active", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(null, 60, 1, "Handshake:Request")]
    [InlineData("i=1", 3, 1, "Trial:Block")]
    [InlineData("i=1", 0, 1, "Trial:Block")]
    [InlineData("i=1", 1440, 1.5, "Trial:Days")]
    public void A_trial_that_cannot_work_is_refused_by_its_key(string? request, int minutes, double days, string key)
    {
        var options = Options() with { Handshake = new() { Request = request }, Trial = new() { Block = TimeSpan.FromMinutes(minutes), Days = days } };
        Assert.Equal(key, Assert.Throws<LawDesignException>(() => new Bench(options)).Problem.Key);
    }

    private static LoopOptions Options() => ScriptedLoopType.Options() with { Handshake = new() { Request = "i=1" }, Trial = new() { Block = TimeSpan.FromHours(1), Days = 0.5 } };
}
