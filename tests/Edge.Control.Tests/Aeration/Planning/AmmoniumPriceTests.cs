using Edge.Control.Aeration.Planning;
using Edge.Estimators.Lane;
using Edge.Estimators.State;

namespace Edge.Control.Tests.Aeration.Planning;

/// <summary>The price alone, with no model and no plan. The target is 2 mg N/L.</summary>
public class AmmoniumPriceTests
{
    private const double Target = 2;

    private readonly AmmoniumPrice _price = new();

    public AmmoniumPriceTests() => _price.Anticipate(double.NaN, Target);

    /// <summary>The lane's ammonium is a power of the price, which is not the law that the feedback assumes.</summary>
    [Theory]
    [InlineData(3, 0.3)]
    [InlineData(12, 0.5)]
    [InlineData(60, 0.3)]
    [InlineData(60, 0.6)]
    public void It_finds_the_price_that_holds_the_target_in_the_second_month(double rightPrice, double power)
    {
        double Ammonium(double day) => Target * Math.Pow(rightPrice / _price.Value, power) * (1 + (0.7 * Math.Sin(Math.Tau * day)));
        Run(30, Ammonium);

        Assert.InRange(Run(30, Ammonium) / Target, 0.9, 1.05);
    }

    [Fact]
    public void The_daily_peak_does_not_move_it()
    {
        List<double> prices = [];
        double Swinging(double day)
        {
            prices.Add(_price.Value);
            return Target * (1 + (0.9 * Math.Sin(Math.Tau * day)));
        }

        Run(10, Swinging);

        var lastDay = prices[^LaneRow.PerDay..];
        Assert.InRange(lastDay.Max() / lastDay.Min(), 1, 1.01);
    }

    [Fact]
    public void An_error_counts_by_the_water_that_carries_it()
    {
        // Half of each day is 1 mg/L over and half is under, so only the flows tell the two apart.
        double After(double flowWhileHigh)
        {
            var price = new AmmoniumPrice();
            price.Anticipate(double.NaN, Target);
            for (var row = 0; row < 5 * LaneRow.PerDay; row++)
            {
                price.Learn(row % 2 == 0 ? flowWhileHigh : 2 - flowWhileHigh, row % 2 == 0 ? Target + 1 : Target - 1);
            }

            return price.Value;
        }

        Assert.InRange(After(1.5) / After(0.5), 2, 50);
    }

    [Theory]
    [InlineData(60)]
    [InlineData(300)]
    public void A_target_out_of_reach_lifts_every_zone_and_however_long_that_lasts_it_is_forgotten_in_a_month(int days)
    {
        Run(days, _ => 3 * Target);
        Assert.Equal((300, 1), (_price.Value, _price.Excess));

        // From one day to the next the usual price is right again, and no change of the reserve tells so.
        double Ammonium(double day) => Target * Math.Sqrt(12 / _price.Value);
        Run(30, Ammonium);
        Assert.Equal(0, _price.Excess);
        Run(30, Ammonium);
        Assert.InRange(Run(30, Ammonium) / Target, 0.9, 1.2);
    }

    [Fact]
    public void An_ammonium_that_stays_low_takes_it_to_its_floor()
    {
        Run(30, _ => 0.1);
        Assert.Equal(1, _price.Value, 1e-9);
    }

    [Fact]
    public void A_stricter_target_raises_it_at_once_and_its_return_undoes_that()
    {
        Run(10, _ => Target);
        var before = _price.Value;

        _price.Anticipate(double.NaN, Target / 2);
        Assert.InRange(_price.Value / before, 2, 25);
        _price.Anticipate(double.NaN, Target);
        Assert.Equal(before, _price.Value, 1e-9);
    }

    [Fact]
    public void A_lane_that_loses_reserve_pays_more_before_its_ammonium_shows_it()
    {
        Run(10, _ => Target, reserve: 0);
        var before = _price.Value;

        for (var row = 0; row < 10 * LaneRow.PerDay; row++)
        {
            _price.Anticipate(-0.2, Target);
        }

        Assert.InRange(_price.Value / before, 1.5, 3);
    }

    [Fact]
    public void A_quarter_hour_without_a_reading_teaches_nothing()
    {
        Run(2, _ => 3);
        var before = StateArchive.Save(_price).ToJsonString();

        _price.Learn(double.NaN, 3);
        _price.Learn(1, double.PositiveInfinity);

        Assert.Equal(before, StateArchive.Save(_price).ToJsonString());
    }

    /// <returns>The mean ammonium.</returns>
    private double Run(int days, Func<double, double> ammonium, double reserve = double.NaN)
    {
        var sum = 0.0;
        for (var row = 0; row < days * LaneRow.PerDay; row++)
        {
            var reading = ammonium(row * LaneRow.Days);
            _price.Anticipate(reserve, Target);
            _price.Learn(1, reading);
            sum += reading;
        }

        return sum / (days * LaneRow.PerDay);
    }
}
