using Edge.Simulator.ActivatedSludge;
using Edge.Simulator.Influents;

namespace Edge.Simulator.Tests.Influents;

public class GeneratedInfluentTests
{
    private static readonly double[] Days = [.. Enumerable.Range(0, 96 * 70).Select(i => i / 96.0)];
    private static readonly GeneratedInfluent Dry = new(1, rain: false);

    [Fact]
    public void In_dry_weather_it_carries_the_load_of_the_benchmark()
    {
        var mean = ConstantInfluent.Bsm1.At(0);
        Func<Wastewater, double>[] loads = [water => water.Flow, water => water.Flow * water.Liquor.SNH, water => water.Flow * water.Liquor.Cod];

        Assert.All(loads, load => Assert.Equal(1, Days.Average(day => load(Dry.At(day))) / load(mean), 0.02));
    }

    [Fact]
    public void Nights_and_weekends_are_quieter()
    {
        double Flow(Func<double, bool> when) => Days.Where(when).Average(day => Dry.At(day).Flow);

        Assert.InRange(Flow(day => day % 1 is > 0.15 and < 0.2) / Flow(day => day % 1 is > 0.45 and < 0.5), 0.4, 0.6);
        Assert.InRange(Flow(day => day % 7 >= 5) / Flow(day => day % 7 < 5), 0.8, 0.92);
    }

    [Fact]
    public void Rain_adds_water_gradually_and_no_ammonium()
    {
        var wet = new GeneratedInfluent(1);

        Assert.InRange(Days.Count(day => wet.At(day).Flow > Dry.At(day).Flow) / (double)Days.Length, 0.03, 0.2);
        Assert.InRange(Days.Max(day => wet.At(day).Flow), 35_000, 60_000);
        Assert.All(Days, day => Assert.Equal(Dry.At(day).Flow * Dry.At(day).Liquor.SNH, wet.At(day).Flow * wet.At(day).Liquor.SNH, 1e-6));
        Assert.All(Days, day => Assert.Equal(wet.At(day).Flow, wet.At(day - 1 / 1440.0).Flow, 700.0));
    }

    [Fact]
    public void The_seed_alone_decides_it()
    {
        Assert.Equal(new GeneratedInfluent(7).At(3.3), new GeneratedInfluent(7).At(3.3));
        Assert.NotEqual(new GeneratedInfluent(7).At(3.3), new GeneratedInfluent(8).At(3.3));
    }
}
