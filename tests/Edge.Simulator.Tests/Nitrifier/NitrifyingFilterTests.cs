using Edge.Simulator.Nitrifier;

namespace Edge.Simulator.Tests.Nitrifier;

public sealed class NitrifyingFilterTests
{
    [Fact]
    public void Nitrogen_balances_and_the_air_pays_for_it()
    {
        var filter = After(hours: 12, air: 2300);
        Assert.Equal(1, filter.Nitrified / (1000 * (25 - filter.AmmoniumOut)), 0.001);

        // A normal cubic metre of air holds 299 g of oxygen.
        Assert.InRange(filter.Dissolved, NitrifyingFilter.OxygenPerNitrogen * filter.Nitrified, 0.25 * 299 * 2300);
    }

    [Fact]
    public void Each_further_step_of_air_removes_less_ammonium_and_none_removes_almost_none()
    {
        var outlets = Array.ConvertAll([0, 1000, 2000, 3000, 4000], air => After(hours: 6, air).AmmoniumOut);
        var removed = outlets.Zip(outlets.Skip(1), (before, after) => before - after).ToList();
        Assert.InRange(outlets[0], 24.5, 25);
        Assert.Equal(removed.OrderDescending(), removed);
        Assert.True(removed[^1] > 0);
    }

    [Fact]
    public void The_transient_converges_with_the_step()
    {
        var outlets = Array.ConvertAll([15, 7.5, 3.75], seconds => After(hours: 0.5, air: 1500, seconds).AmmoniumOut);
        Assert.InRange(Math.Log2((outlets[0] - outlets[1]) / (outlets[1] - outlets[2])), 0.9, 1.1);
        Assert.Equal(outlets[2], outlets[0], 0.05);
    }

    [Fact]
    public void A_starved_film_shrinks() => Assert.True(After(hours: 72, air: 300).Film < After(hours: 72, air: 2300).Film - 0.05);

    private static NitrifyingFilter After(double hours, double air, double seconds = 15)
    {
        var filter = new NitrifyingFilter();
        for (var step = 0; step < hours * 3600 / seconds; step++)
        {
            filter.Advance(TimeSpan.FromSeconds(seconds), 1000, air, 25);
        }

        return filter;
    }
}
