using Edge.Studies.Tests.Upsets.Plants;

namespace Edge.Studies.Tests.Upsets;

/// <summary>What the guard costs on plants with nothing wrong: false alarms, and air or carbon.</summary>
public class HealthyYearTests(ITestOutputHelper log)
{
    private const int FirstUnseen = 5000;
    private const int Year = 365;

    // Where the aim is not reached: the documented alarms a year, and a tenth more.
    private static readonly Dictionary<string, double> KnownAlarms = new() { ["cascade"] = 4.6, ["biofilm"] = 22.4 };

    public static TheoryData<string> Families => RandomUpsetTests.Families;

    /// <summary>EDGE_HEALTHY=0-3 plays those seeds in the place of the unseen ones, and EDGE_FAMILY=plan that family alone.</summary>
    [Theory(Explicit = true)]
    [MemberData(nameof(Families))]
    public void A_healthy_plant_raises_few_alarms_and_pays_nothing_for_the_guard(string family)
    {
        Assert.SkipWhen(Environment.GetEnvironmentVariable("EDGE_FAMILY") is { } only && only != family, "Another family was chosen.");
        var chosen = (Environment.GetEnvironmentVariable("EDGE_HEALTHY") ?? $"{FirstUnseen}-{FirstUnseen + 4}").Split('-');
        var (first, last) = (Convert.ToInt32(chosen[0], null), Convert.ToInt32(chosen[^1], null));
        var years = Enumerable.Range(first, last - first + 1).Select(seed => Play(Family.Named(family).Draw((ulong)seed, Year))).ToList();
        var (alarms, use) = (years.Average(year => year.Alarms), years.Average(year => year.Use));
        log.WriteLine($"{family}: {alarms:0.0} alarms a year (the aim is under 4), and {use:0.0000} times the air or carbon (within 0.005 of 1).");

        Assert.InRange(alarms, 0, KnownAlarms.GetValueOrDefault(family, 3.99));
        Assert.InRange(use, 0.995, 1.005);
    }

    // These state a fact about the plant and its target. They come from neither the guard nor a model's monitor.
    private static bool IsOfThePlant(string code) =>
        code is "target-unreachable" or "target-out-of-reach" or "methanol-target-unreachable" or "methanol-at-limit";

    private (int Alarms, double Use) Play(UpsetPlant plant)
    {
        var guarded = new Run(plant, Controller.Edge);
        var use = guarded[0, Year].Use() / new Run(plant, Controller.EdgeUnguarded)[0, Year].Use();
        var raised = guarded.Events.Where(one => one.Change.Raised).ToLookup(one => one.Change.Kind.Code, one => $"{one.Day:0.0}");
        var alarms = raised.Select(code => $"{code.Key} ×{code.Count()} (day {string.Join(" ", code.Take(5))})");
        log.WriteLine($"{plant}: outlet {guarded[0, Year].Outlet():0.00}, use ×{use:0.0000}. {string.Join(", ", alarms)}");

        return (raised.Where(code => !IsOfThePlant(code.Key)).Sum(code => code.Count()), use);
    }
}
