using Edge.Estimators.Biofilter;
using static Edge.Estimators.Tests.Biofilter.BedReference;

namespace Edge.Estimators.Tests.Biofilter;

public class AdaptiveBedTests
{
    private const double Step = 0.024;
    private const double Lag = 0.05;

    [Theory]
    [InlineData(1.1, 1.0)]
    [InlineData(0.92, 0.7)]
    [InlineData(1.05, 1.3)]
    public void Demand_and_activity_are_recovered_when_the_flow_swings(double demand, double activity)
    {
        var fit = FitTo(demand, activity, velocity: 4);

        Assert.Equal(demand, fit.Demand, 0.01);
        Assert.Equal(activity, fit.Activity, 0.05 * activity);
    }

    // At low flow the carbon is used up whatever the activity, so the outlet says little about it.
    [Fact]
    public void Demand_is_recovered_at_low_flow_too() => Assert.Equal(1.1, FitTo(1.1, 0.7, velocity: 2).Demand, 0.01);

    [Fact]
    public void A_prediction_equals_running_on_and_leaves_the_bed_as_it_was()
    {
        var bed = new AdaptiveBed(Model, Lag);
        bed.Settle(LowFeed);
        var predicted = bed.Predict(0.4, Feed);
        bed.Advance(0.4, Feed);

        Assert.Equal(predicted.Carbon, bed.Reading.Carbon);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(200)]
    public void A_reading_that_no_bed_can_give_leaves_the_fit_bounded_and_the_gap_open(double reading)
    {
        var (bed, starved, error) = (new AdaptiveBed(Model, Lag), Feed with { Carbon = 40 }, 0.0);
        bed.Settle(starved);
        for (var sample = 0; sample < 500; sample++)
        {
            bed.Advance(Step, starved);
            error = bed.Correct(reading, 1.5, Step);
        }

        Assert.InRange(bed.Fit.Demand, 0.6, 1.8);
        Assert.InRange(bed.Fit.Activity, 0.249, 3.001);
        Assert.InRange(Math.Abs(error), 1, 200);
    }

    private static BedFit FitTo(double demand, double activity, double velocity)
    {
        var (plant, model, probe) = (new VolumeBed(Model, 42), new AdaptiveBed(Model, Lag), 0.0);
        for (var sample = 0; sample < 4000; sample++)
        {
            var feed = new BedFeed(velocity * (1 + 0.3 * Math.Sin(sample * Step * Math.Tau / 24)), 15, 93 * demand);
            plant.Advance(Step, feed, new BedFit(demand, activity));
            model.Advance(Step, feed);
            probe += (1 - Math.Exp(-Step / Lag)) * (plant.Outlet.Guarded(1.5) - probe);
            if (sample > 50)
            {
                model.Correct(probe, 1.5, Step);
            }
        }

        return model.Fit;
    }
}
