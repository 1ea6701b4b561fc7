using Edge.Control.Methanol;
using Edge.Control.Methanol.Reporting;
using Edge.Studies.Denitrification;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Tests.Denitrification;

/// <summary>The loop with no tuning beside the PLC's ratio and PI, on biofilm filters. The law was developed on seeds 1 to 150.</summary>
public class AnyFilterTests
{
    private const int FirstUnseen = 7001;

    // By how much a study's ratio of errors may pass the one that is documented.
    private const double Margin = 0.02;

    public static TheoryData<bool, bool> SetUps => new() { { false, false }, { false, true }, { true, false } };

    [Theory]
    [MemberData(nameof(SetUps))]
    public void The_loop_beats_the_PI_where_there_is_room_and_spares_the_river_where_there_is_none(bool onNOx, bool bed) =>
        Check(onNOx, bed, [BiofilmScenario.Draw(2), BiofilmScenario.Draw(5)]);

    [Theory(Explicit = true)]
    [InlineData(false, false, 0.82)]
    [InlineData(false, true, 0.83)]
    [InlineData(true, false, 0.77)]
    [InlineData(true, true, 0.77)]
    public void On_thirty_unseen_filters(bool onNOx, bool bed, double errorOverThePis) => Check(onNOx, bed, Unseen(30), errorOverThePis + Margin);

    [Theory(Explicit = true)]
    [InlineData(false)]
    [InlineData(true)]
    public void On_three_hundred_unseen_filters_the_means_hold(bool onNOx)
    {
        var (room, none) = Compare(onNOx, bed: false, Unseen(300));
        Log($"COD left over is above 35 on {none.Count(pair => pair.Edge.CarbonP95 > 35)} filters, and with the PI on {none.Count(pair => pair.Pi.CarbonP95 > 35)}.");

        Assert.InRange(room.Average(pair => pair.Error), 0, 0.77 + Margin);
        Assert.InRange(none.Max(pair => pair.Edge.CarbonP95), 0, 34);
    }

    [Fact]
    public void The_model_doses_on_the_filter_that_it_describes_and_stands_aside_where_it_would_do_worse()
    {
        var (like, unlike) = (new DenitrifierScenario { MeanVelocity = 2, Days = 4 }, new BiofilmScenario { Days = 4 });
        var (helped, aside) = (Play(like, DenitrifierStrategy.Edge), Play(unlike, DenitrifierStrategy.Edge));

        Assert.All(helped.Samples, sample => Assert.True(sample.Predictive));
        Assert.InRange(Error(helped), 0, Error(Play(like, DenitrifierStrategy.Default)));
        Assert.All(aside.Samples, sample => Assert.False(sample.Predictive));
        Assert.InRange(Error(aside), 0, 1.02 * Error(Play(unlike, DenitrifierStrategy.Default)));

        // Beside a configured line there is no contest, so there the model shows what it would have done.
        var forced = DenitrifierRunTests.Play(unlike, new() { BedArea = 100, BedDepth = 2.9, CarbonPerNitrate = 4.8 }, 0.8);
        Assert.Contains(forced.Samples, sample => sample.Predictive);
        Assert.InRange(Error(forced), Error(aside), 5);

        static DenitrifierRun Play(IDenitrifierScenario scenario, DenitrifierStrategy strategy) => DenitrifierRunTests.Play(scenario, DenitrifierStrategies.Tuning(strategy, scenario), 0.8);

        static double Error(DenitrifierRun run) => DenitrifierScore.Of(run.Samples, 0.8).RmsError;
    }

    [Fact]
    public void A_loop_that_hunts_on_a_slow_bed_calms_itself()
    {
        var slow = new DenitrifierScenario { MeanVelocity = 2, Filter = new() { Length = 4 } };
        var (calmed, hunting) = (Late(DenitrifierStrategy.Default), Late(DenitrifierStrategy.Ip));
        Log($"RMS error over the last five days: {calmed:0.00}, and {hunting:0.00} at the usual gain.");

        Assert.InRange(calmed, 0, hunting / 3);

        double Late(DenitrifierStrategy strategy) =>
            DenitrifierScore.Of([.. DenitrifierRunTests.Play(slow, DenitrifierStrategies.Tuning(strategy, slow), 2).Samples.Where(sample => sample.Day >= 7)], 2).RmsError;
    }

    private static void Log(string line) => TestContext.Current.TestOutputHelper.WriteLine(line);

    private static BiofilmScenario[] Unseen(int count) => [.. Enumerable.Range(FirstUnseen, count).Select(seed => BiofilmScenario.Draw((ulong)seed))];

    private static void Check(bool onNOx, bool bed, BiofilmScenario[] scenarios, double mostError = 1)
    {
        var (room, none) = Compare(onNOx, bed, scenarios);

        Assert.InRange(room.Average(pair => pair.Error), 0, mostError);
        Assert.All(room, pair => Assert.True(pair.Error <= 1.15 && pair.Carbon <= 1.02));
        Assert.All(none, pair => Assert.True(pair.Edge.CarbonP95 <= 35 && pair.NOx <= 1.15));
    }

    private static (List<Pair> Room, List<Pair> None) Compare(bool onNOx, bool bed, BiofilmScenario[] scenarios)
    {
        var (held, target) = onNOx ? (ControlledValue.NOx, 2) : (ControlledValue.Nitrite, 0.8);
        var pairs = scenarios.Select(scenario =>
        {
            var tuning = DenitrifierStrategies.Tuning(bed ? DenitrifierStrategy.Edge : DenitrifierStrategy.Default, scenario);
            var (run, pi) = (DenitrifierRun.Play(scenario, DenitrifierStrategies.Loop(tuning, target, scenario, onNOx)), RatioAndPi.For(scenario, target, held));

            // The best of a grid of ratios and gains on the seeds of development. For NOx that is the usual tuning.
            var tuned = onNOx ? pi : pi with { Slope = 4.5, Proportional = 2, Integral = 12 };
            return new Pair(run, Score(run), Score(pi.Play(scenario)), Score(tuned.Play(scenario)));
        }).ToList();
        var (room, none) = (pairs.FindAll(pair => pair.Pi.CeilingPercent < RatioAndPi.RoomPercent), pairs.FindAll(pair => pair.Pi.CeilingPercent >= RatioAndPi.RoomPercent));

        Log($"{held}{(bed ? ", with the bed" : "")}. {room.Count} with room: RMS error {room.Average(pair => pair.Edge.RmsError):0.00} (PI {room.Average(pair => pair.Pi.RmsError):0.00}), " +
            $"over the PI's {room.Average(pair => pair.Error):0.00} (the aim is under 1), at worst {room.Max(pair => pair.Error):0.00}; " +
            $"over the tuned PI's {room.Average(pair => pair.Edge.RmsError / pair.Tuned.RmsError):0.00}; carbon at most {room.Max(pair => pair.Carbon):0.000}.");
        Log($"{none.Count} with none: COD left over at most {none.Max(pair => pair.Edge.CarbonP95):0.0} (PI {none.Max(pair => pair.Pi.CarbonP95):0.0}; the aim is 35), " +
            $"NOx over the PI's {none.Average(pair => pair.NOx):0.00}, at most {none.Max(pair => pair.NOx):0.00}.");
        if (bed)
        {
            var missed = pairs.ConvertAll(pair => pair.Run.Samples.Select(sample => sample.NitriteEstimate - sample.Outlet.Nitrite).RootMeanSquare());
            Log($"The model dosed {100 * pairs.Average(pair => pair.Run.Samples.Average(sample => sample.Predictive ? 1 : 0)):0.0} % of the time. " +
                $"Its nitrite has an RMS error of {missed.Median():0.00} at the median, and {missed.Max():0.00} at worst. " +
                $"It was dropped on {pairs.Count(pair => pair.Run.Alarms.Contains(DenitrifierAlarms.ModelDropped.Cause))} filters.");
        }

        return (room, none);

        DenitrifierScore Score(DenitrifierRun run) => DenitrifierScore.Of(run.Samples, target, held);
    }

    private sealed record Pair(DenitrifierRun Run, DenitrifierScore Edge, DenitrifierScore Pi, DenitrifierScore Tuned)
    {
        public double Error => Edge.RmsError / Pi.RmsError;

        public double Carbon => Edge.Methanol / Pi.Methanol;

        public double NOx => Edge.NOxOut / Pi.NOxOut;
    }
}
