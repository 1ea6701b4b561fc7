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
        var fit = FitTo(new(demand, activity), velocity: 4, dose: 93);

        Assert.Equal(demand, fit.Demand, 0.01);
        Assert.Equal(activity, fit.Activity, 0.05 * activity);
    }

    [Theory]
    [InlineData(0.75, 78)]
    [InlineData(1.25, 66)]
    public void The_balance_of_the_two_steps_is_recovered_when_some_nitrate_leaves(double balance, double dose)
    {
        var fit = FitTo(new(1.05, 0.9, balance), velocity: 4, dose);

        Assert.Equal(balance, fit.Balance, 0.03);
        Assert.Equal(1.05, fit.Demand, 0.01);
    }

    // At low flow the carbon is used up whatever the activity, so the outlet says little about it, and its error leaks into the demand.
    [Fact]
    public void At_low_flow_the_demand_is_still_recovered_to_two_per_cent() => Assert.Equal(1.1, FitTo(new(1.1, 0.7), velocity: 2, dose: 93).Demand, 0.02);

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
            error = bed.Correct(new Solutes(double.NaN, reading, double.NaN), 1.5, Step);
        }

        Assert.InRange(bed.Fit.Demand, 0.599, 1.801);
        Assert.InRange(bed.Fit.Activity, 0.249, 3.001);
        Assert.InRange(Math.Abs(error), 1, 200);
    }

    private static BedFit FitTo(BedFit truth, double velocity, double dose)
    {
        var (plant, model, probes) = (new VolumeBed(Model, 42), new AdaptiveBed(Model, Lag), default(Solutes));
        for (var sample = 0; sample < 4000; sample++)
        {
            var feed = new BedFeed(velocity * (1 + 0.3 * Math.Sin(sample * Step * Math.Tau / 24)), 15, dose * truth.Demand);
            plant.Advance(Step, feed, truth);
            model.Advance(Step, feed);
            var follow = 1 - Math.Exp(-Step / Lag);
            probes = new(double.Lerp(probes.Nitrate, plant.Outlet.Nitrate, follow), double.Lerp(probes.Nitrite, plant.Outlet.Nitrite, follow), double.NaN);
            if (sample > 50)
            {
                model.Correct(probes, 1.5, Step);
            }
        }

        return model.Fit;
    }
}
