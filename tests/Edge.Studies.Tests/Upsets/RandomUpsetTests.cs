using Edge.Simulator.Faults;

namespace Edge.Studies.Tests.Upsets;

/// <summary>Seeded random upsets of instruments and process, in closed loop. Upsets below 1000 served to develop the guard.</summary>
public class RandomUpsetTests(ITestOutputHelper log)
{
    private const int FirstUnseen = 10_000;

    // Where the aim is not reached: the documented number of unseen upsets that are missed, and one more.
    private static readonly Dictionary<string, (int Always, int Mostly)> KnownMisses =
        new() { ["plan"] = (2, 0), ["cascade"] = (4, 3), ["biofilm"] = (5, 1), ["bed"] = (6, 4), ["ditch"] = (0, 3) };

    public static TheoryData<string> Families => [.. Family.All.Select(family => family.Name)];

    [Theory]
    [MemberData(nameof(Families))]
    public void No_upset_starves_a_plant_or_goes_untold(string family) => Assert.DoesNotContain(
        Play(Family.Named(family).Upsets(0, family == "plan" ? 4 : 8)), verdict => verdict.Promise == Promise.Always && verdict.Faults.Count > 0);

    [Theory]
    [InlineData("cascade", 3)]
    [InlineData("bed", 3)]
    public void Without_the_guard_the_same_upsets_starve_the_plant_in_silence(string family, int number)
    {
        var judge = new Judge(Family.Named(family).Upsets(number, 1).Single(), Controller.EdgeUnguarded);

        Assert.Equal(Promise.Always, judge.Promise);
        Assert.InRange(judge.StarvedDays, 2, 8);
        Assert.InRange(judge.Told, 0, 0.1);
    }

    [Theory(Explicit = true)]
    [MemberData(nameof(Families))]
    public void On_unseen_upsets(string family)
    {
        var verdicts = Play(Family.Named(family).Upsets(FirstUnseen, 120));

        var (always, mostly) = (Missed(Promise.Always), Missed(Promise.Mostly));
        var aim = (Always: 0, Mostly: (int)(0.15 * verdicts.Count(verdict => verdict.Promise == Promise.Mostly)));
        var most = KnownMisses.GetValueOrDefault(family, aim);
        log.WriteLine($"{family}: {always} and {mostly} were missed. The aim is {aim.Always} and at most {aim.Mostly}.");

        Assert.InRange(always, 0, most.Always);
        Assert.InRange(mostly, 0, most.Mostly);
        Assert.InRange(verdicts.Average(verdict => verdict.Carbon.Upset), 0, 0.05);

        int Missed(Promise promise) => verdicts.Count(verdict => verdict.Promise == promise && verdict.Faults.Count > 0);
    }

    /// <summary>
    /// EDGE_UPSET=plan:17 prints that upset's days, and plan:0-39 judges forty. EDGE_UPSET_AS=dead:AmmoniumOut,at=8d,for=7d
    /// puts that fault in the place of the drawn ones.
    /// </summary>
    [Fact(Explicit = true)]
    public void Chosen_upsets()
    {
        var parts = (Environment.GetEnvironmentVariable("EDGE_UPSET") ?? "plan:0").Split(':', '-');
        var (first, last) = (Convert.ToInt32(parts[1], null), Convert.ToInt32(parts[^1], null));
        var instead = Environment.GetEnvironmentVariable("EDGE_UPSET_AS") is { } text ? Fault.Parse(text) : null;
        var upsets = Family.Named(parts[0]).Upsets(first, last - first + 1)
            .Where(upset => instead?.Target is null || upset.Plant.Instruments.Any(one => $"{one.Role}" == instead.Target))
            .Select(upset => upset with { Fault = instead ?? upset.Fault });

        Assert.DoesNotContain(Play(upsets, printDays: first == last), verdict => verdict.Promise == Promise.Always && verdict.Faults.Count > 0);
    }

    private List<Verdict> Play(IEnumerable<Upset> upsets, bool printDays = false)
    {
        var verdicts = new List<Verdict>();
        foreach (var judge in upsets.Select(upset => new Judge(upset)))
        {
            var faults = judge.Faults();
            verdicts.Add(new Verdict(judge.Promise, faults, judge.TooMuchCarbon));
            if (verdicts[^1].AddsCarbon)
            {
                log.WriteLine($"Too much carbon for {judge.TooMuchCarbon.Upset:P0} of the time ← {judge.Upset}");
            }

            if (faults.Count > 0 || printDays)
            {
                log.WriteLine($"[{judge.Promise}] {string.Join("; ", faults)} ← {judge.Upset}");
            }

            if (printDays)
            {
                log.WriteLine(DayTable.Of(judge));
            }
        }

        foreach (var alike in verdicts.GroupBy(verdict => verdict.Promise).OrderBy(alike => alike.Key))
        {
            var words = alike.SelectMany(verdict => verdict.Faults).CountBy(fault => fault.Split(' ', ':')[0]);
            log.WriteLine($"{alike.Key}: {alike.Count(verdict => verdict.Faults.Count == 0)} of {alike.Count()} were met. {string.Join(" ", words)}");
        }

        if (verdicts.Exists(verdict => verdict.Carbon.Upset > 0))
        {
            log.WriteLine(
                $"Too much carbon: {verdicts.Average(verdict => verdict.Carbon.Upset):P1} of the time (the aim is 5), " +
                $"and {verdicts.Average(verdict => verdict.Carbon.Healthy):P1} without the upsets. " +
                $"{verdicts.Count(verdict => verdict.Carbon.Upset > 0.05)} are over 5 %, {verdicts.Count(verdict => verdict.AddsCarbon)} by the upset.");
        }

        return verdicts;
    }

    private sealed record Verdict(Promise Promise, List<string> Faults, (double Upset, double Healthy) Carbon)
    {
        public bool AddsCarbon => Carbon.Upset > Carbon.Healthy + 0.05;
    }
}
