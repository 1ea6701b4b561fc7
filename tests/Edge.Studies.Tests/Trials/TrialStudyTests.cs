using System.Text.Json.Nodes;
using Edge.Control.Signals;
using Edge.Control.Trials;
using Edge.Historian.Journal;
using Edge.Service.Recording;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;
using Edge.Studies.Bsm1;
using Edge.Studies.Operation;
using Edge.Studies.Trials;

namespace Edge.Studies.Tests.Trials;

/// <summary>Trials of 56 days on BSM1 with a wandering load, against DO 2. The truth is the difference between two whole runs on the same influent.</summary>
public class TrialStudyTests(ITestOutputHelper output)
{
    private const int Days = 56;

    [Fact]
    public void A_trial_finds_the_true_saving_and_none_where_the_arms_are_alike()
    {
        var lane = new Lane(500, plans: false);
        var (saving, truth) = (lane.Trial(hour: 0).Saving, lane.Truth(hour: 0));

        Assert.InRange(truth.Saving, saving.Low, saving.High);
        Assert.InRange(saving.HalfWidth, 0.5, 3);
        Assert.Equal(0, lane.Trial(hour: 0, alike: true).Saving.Value, 2.0);
    }

    [Fact(Explicit = true)]
    public void A_hundred_trials_of_the_cascade_keep_the_promise_of_their_intervals() =>
        Study(100, plans: false, firstSeed: 3001, new Bounds(Rms: 1.05, HalfWidth: 2));

    [Fact(Explicit = true)]
    public void Trials_of_the_planner_keep_the_promise_of_their_intervals() =>
        Study(24, plans: true, firstSeed: 5001, new Bounds(Rms: 1.65, HalfWidth: 3.9));

    /// <summary>Each trial starts an hour later in the day than the one before.</summary>
    private void Study(int count, bool plans, ulong firstSeed, Bounds today)
    {
        List<(TrialResult Trial, (double Saving, double Outlet) Truth)> trials = [];
        List<Interval> alike = [];
        for (var i = 0; i < count; i++)
        {
            var (lane, hour) = (new Lane(firstSeed + (ulong)i, plans), i % 24);
            trials.Add((lane.Trial(hour), lane.Truth(hour)));
            alike.AddRange(plans ? [] : [lane.Trial(hour, alike: true).Saving]);
        }

        Score("Outlet", [.. trials.Select(one => (one.Trial.Outlets[0].Comparison.Difference, one.Truth.Outlet))]);
        var (inside, rms, halfWidth) = Score("Saving", [.. trials.Select(one => (one.Trial.Saving, one.Truth.Saving))]);
        output.WriteLine($"Arms alike: of {alike.Count}, {alike.Count(saving => saving.Low > 0)} claim a saving and {alike.Count(saving => saving.High < 0)} a loss");
        output.WriteLine("The aims for the saving: the truth inside nine times in ten, an RMS error of 1 and a half-width of 3.");

        Assert.InRange(inside, 0.9 * count, count);
        Assert.InRange(rms, 0, today.Rms);
        Assert.InRange(halfWidth, 0, today.HalfWidth);
        Assert.InRange(alike.Count(saving => saving.Low > 0), 0, 10);
    }

    private (int Inside, double Rms, double HalfWidth) Score(string what, List<(Interval Found, double Truth)> trials)
    {
        var errors = trials.ConvertAll(trial => trial.Found.Value - trial.Truth);
        var score = (Inside: trials.Count(trial => trial.Found.Low <= trial.Truth && trial.Truth <= trial.Found.High), Rms: Math.Sqrt(errors.Average(error => error * error)), HalfWidth: trials.Average(trial => (trial.Found.High - trial.Found.Low) / 2));
        output.WriteLine($"{what}: truth {trials.Average(trial => trial.Truth):0.00}, bias {errors.Average():0.00}, RMS error {score.Rms:0.00}, worst {errors.Max(Math.Abs):0.0}, half-width {score.HalfWidth:0.00}, truth inside {score.Inside} of {trials.Count}");
        return score;
    }

    /// <summary>Today's figures with a small margin, in points of the saving.</summary>
    private sealed record Bounds(double Rms, double HalfWidth);

    /// <summary>One plant and its influent, a day longer than a trial, so that one can start at any hour.</summary>
    private sealed class Lane
    {
        private readonly StudyPlant _plant;
        private readonly Bsm1Plant _start;
        private readonly IInfluent _influent;
        private readonly bool _plans;
        private readonly LaneRun _edge, _own;

        public Lane(ulong seed, bool plans)
        {
            (_plant, _plans) = (new StudyPlant(seed) { Days = Days + 1 }, plans);
            (_start, _influent) = (_plant.Start(), _plant.Influent());
            (_edge, _own) = (LaneRun.Of(_plant, _start, _influent, new LaneSetup { Plans = plans }.For(_plant)), LaneRun.Of(_plant, _start, _influent, Strategy.FixedOxygen));
        }

        public (double Saving, double Outlet) Truth(int hour)
        {
            LaneScore Score(LaneRun run) => new(run.Quarters.Skip(4 * hour).Take(Days * LaneRun.QuartersADay).ToArray());
            return (100 * (1 - (Score(_edge).Air / Score(_own).Air)), Score(_edge).Ammonium - Score(_own).Ammonium);
        }

        /// <param name="hour">At which the trial starts.</param>
        /// <param name="alike">Whether Edge's limits pin it to the plant's own setpoint.</param>
        public TrialResult Trial(int hour, bool alike = false)
        {
            var plant = alike ? _plant with { MinOxygen = 1.999, MaxOxygen = 2.001 } : _plant;
            var controlled = new ControlledPlant(_start.Clone(), new LaneSetup { Plans = _plans, Edit = AddTrial }.For(plant), _plant.Seed);
            var (loop, time) = (controlled.Edge.Loop, new DateTimeOffset(2026, 1, 5, 0, 0, 0, TimeSpan.Zero).AddDays(7 * (int)_plant.Seed));
            var schedule = loop.Trial.Schedule = TrialSchedule.Draw(loop.Options.Trial, loop.Name, loop.Type.Name, time.AddHours(hour));
            var (gauges, record) = (new Gauges(loop), new LoopRecord(loop));
            var (cycle, blocks) = (new CycleReader(gauges), new TrialBlocks(schedule, gauges.Outlets.Count, schedule.Start, schedule.End));
            controlled.Edge.BeforeCycle = _ => (loop.Time, loop.Readings.Permit) = (time += loop.Options.SamplePeriod, Reading.Of(loop.Requests && time >= schedule.Start));
            controlled.Edge.AfterCycle = _ =>
            {
                record.Fill();
                cycle.Read(new CycleRecord(record.Layout, time, record.Numbers, record.Texts, []));
                blocks.Add(cycle);
            };
            controlled.Run(TimeSpan.FromDays(Days + (hour / 24.0)), _influent, CancellationToken.None);
            return new TrialResult(gauges, blocks);
        }

        private static void AddTrial(JsonObject loop)
        {
            loop["Inputs"]["AirFlow"] = new JsonObject { ["Unit"] = "Nm3/h" };
            (loop["Handshake"], loop["Trial"]) = (new JsonObject { ["Request"] = "i=1" }, new JsonObject());
        }
    }
}
