using System.Text.Json.Nodes;
using Edge.Control.Aeration;
using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Aeration;

public class AerationLawTests
{
    [Fact]
    public void A_saved_model_is_used_by_control_from_the_first_sample()
    {
        var lane = new Lane(model: Lane.ModelText).Run(0.01);
        Assert.Equal(-1, lane["ControlGain"], 1e-9);
        Assert.Equal(2.5, lane["Ammonium"]);
        var curve = lane.Law.Curves()[0];
        Assert.Equal(-4.5, curve.Lines.Single(line => line.Name == "Used by control").Y[0], 1e-9);
        Assert.Contains($"Popov stability margin of {lane["StabilityMargin"]:0.00}", curve.Note);
    }

    [Theory]
    [InlineData("true", "false", 1.5, "is not fit for control")]
    [InlineData("[-0.1, 0.05]", "[0.1, -0.05]", 1.5, "more oxygen gives more ammonium")]
    [InlineData("3, 3.5]", "3, 3500]", 1.5, "is no DO")]
    [InlineData("hammerstein", "lpv", 1.5, "is not a model")]
    [InlineData("true", "true", 20, "fails the Popov")]
    public void A_model_that_must_not_control_is_refused(string from, string to, double ki, string message) =>
        Assert.Contains(message, Assert.Throws<LawDesignException>(() => new Lane(new() { Ki = ki }, model: Lane.ModelText.Replace(from, to, StringComparison.Ordinal))).Message);

    [Theory]
    [InlineData(0.3, true, true)]
    [InlineData(0, true, false)]
    [InlineData(0.3, false, false)]
    public void A_first_model_is_adopted_only_with_dither_and_a_flow_and_without_a_bump(double dither, bool flow, bool adopts)
    {
        var lane = new Lane(new() { Dither = dither }, inputs: flow ? null : [Role.AmmoniumOut]).Run(24 * 9);
        Assert.Equal(0, lane.Output.ModelVersion);
        var feedback = lane.Output.Feedback;
        lane.Run(24 * 5, () =>
        {
            Assert.Equal(feedback, lane.Output.Feedback, 0.02);
            feedback = lane.Output.Feedback;
        });
        Assert.Equal(adopts, lane.Output.ModelVersion > 0);
        Assert.Equal(adopts, lane["ControlGain"] < 0);
    }

    [Fact]
    public void It_learns_nothing_from_a_proposal_that_nobody_applied()
    {
        var lane = new Lane(seconds: 300);
        (lane.Input.Authority, lane.Input.Applied[0]) = (Authority.Shadow, double.NaN);
        lane.Input[Role.AmmoniumOut] = Signal.Measured(3);
        for (var i = 1; i < 1000; i++)
        {
            lane.Input.Clock += lane.Input.Elapsed;
            lane.Law.Step(lane.Input, lane.Output);
        }

        Assert.Equal(double.NaN, lane["ModelGain"]);
    }

    [Fact]
    public void A_model_that_has_earned_it_stands_in_for_a_lost_probe()
    {
        Lane Learned() => new Lane(new() { Dither = 0.3, LoadGain = 0, Kp = 0.5 }, seconds: 300).Run((24 * 12) + 1);
        var (seeing, blind) = (Learned(), Learned());
        var before = seeing.Output.Feedback;
        blind.ProbeLost = true;
        var (wanted, got) = (seeing.Run(6).Output.Feedback, blind.Run(6).Output.Feedback);
        Assert.InRange(Math.Abs(wanted - before), 0.1, 2);
        Assert.InRange(Math.Abs(wanted - got), 0, Math.Abs(wanted - before) / 3);
    }

    [Fact]
    public void It_publishes_forecasts_with_intervals_that_beat_persistence()
    {
        var lane = new Lane(new() { LoadGain = 0 }, seconds: 300).Run(24 * 10);
        var (now, forecast) = (lane.Ammonium, lane["Forecast4h"]);
        Assert.InRange(forecast, lane["Forecast4hLow"], lane["Forecast4hHigh"]);
        Assert.Equal(forecast, lane.Law.Curves()[1].Lines[0].Y[3]);
        Assert.InRange(Math.Abs(lane.Run(4).Ammonium - forecast), 0, Math.Abs(lane.Ammonium - now) / 3);
    }

    [Fact]
    public void A_restored_law_goes_on_bit_for_bit()
    {
        Lane Aged() => new Lane(new() { Dither = 0.3 }, seconds: 300, outputs: [new("", 0.5, 3.5), new("Front", 0.5, 3)]).Run((24 * 16) + 0.4);
        var (kept, restarted) = (Aged(), Aged());
        var saved = StateArchive.Save(restarted.Law).ToJsonString();
        restarted.Law = restarted.NewLaw();
        StateArchive.Restore(restarted.Law, JsonNode.Parse(saved).AsObject());
        Assert.Equal(kept.Run(24 * 6).Output.Setpoints, restarted.Run(24 * 6).Output.Setpoints);
        Assert.Equal(kept.Output.Estimates, restarted.Output.Estimates);
    }

    [Fact]
    public void A_step_allocates_nothing_between_adoptions()
    {
        var lane = new Lane(new() { Dither = 0.3 }).Run((24 * 15) + 1);
        var before = GC.GetAllocatedBytesForCurrentThread();
        lane.Run(20);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
