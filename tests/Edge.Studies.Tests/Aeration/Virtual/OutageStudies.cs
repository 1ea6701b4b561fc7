using Edge.Control.Signals;

namespace Edge.Studies.Tests.Aeration.Virtual;

/// <summary>The virtual probe in closed loop. The explicit tests give the tables of docs/methods/virtual-probe.md.</summary>
public class OutageStudies(ITestOutputHelper log)
{
    private const int Learning = 28;
    private const int Week = 7;

    private static readonly (string Name, double Strength, double Activity)[] Weeks =
        [("wandering load", 1, 1), ("load +15 %", 1.15, 1), ("load -15 %", 0.85, 1), ("nitrifiers -20 %", 1, 0.8)];

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Without_the_probe_it_adds_air_for_a_higher_load(bool plans)
    {
        var lane = new MeteredLane(2, plans, days: 14);
        lane.Run(days: 10);

        var (_, bridged, usual) = Compare(lane, strength: 1.25, activity: 1, days: 3);

        Assert.InRange(bridged.Ammonium, 0, usual.Ammonium - 0.3);
    }

    [Theory(Explicit = true)]
    [InlineData(true)]
    [InlineData(false)]
    public void A_week_without_the_probe_on_twelve_lanes_that_played_no_part_in_development(bool plans)
    {
        var rows = Weeks.ToDictionary(week => week.Name, _ => new List<(Outcome Real, Outcome Bridged, Outcome Usual)>());
        foreach (var lane in Lanes(plans))
        {
            foreach (var (name, strength, activity) in Weeks)
            {
                rows[name].Add(Compare(lane, strength, activity, Week));
            }

            var figures = rows.Values.Select(week => $"{week[^1].Real.Ammonium:F2}/{week[^1].Bridged.Ammonium:F2}/{week[^1].Usual.Ammonium:F2}");
            log.WriteLine($"{string.Join("  ", figures)}  {lane} {string.Join(' ', lane.Alarms.Keys)}");
        }

        foreach (var (name, week) in rows)
        {
            var bridged = week.ConvertAll(row => Math.Abs(row.Bridged.Ammonium - row.Real.Ammonium));
            var usual = week.ConvertAll(row => Math.Abs(row.Usual.Ammonium - row.Real.Ammonium));
            log.WriteLine($"{name}: virtual {bridged.Average():F2}/{bridged.Max():F1}, usual day {usual.Average():F2}/{usual.Max():F1}, "
                + $"most above the usual day {week.Max(row => row.Bridged.Ammonium - row.Usual.Ammonium):F2}, "
                + $"air {week.Average(row => row.Bridged.Air / row.Real.Air) - 1:+0.0%;-0.0%}");
        }

        Assert.All(rows.Values.SelectMany(week => week), row => Assert.InRange(row.Bridged.Ammonium, 0, row.Usual.Ammonium + 0.1));
        Assert.All(rows.Values.Take(2), week => Assert.InRange(week.Average(row => Math.Abs(row.Bridged.Ammonium - row.Real.Ammonium)), 0, 0.6));
    }

    /// <summary>The same days with the real probe, without it, and on the usual day's setpoints.</summary>
    internal static (Outcome Real, Outcome Bridged, Outcome Usual) Compare(MeteredLane lane, double strength, double activity, int days)
    {
        Outcome Run(bool probe, bool usual)
        {
            var branch = lane.Branch();
            (branch.Strength, branch.Activity, branch.PlaysUsualDay) = (strength, activity, usual);
            branch.Lie = (input, value) => input.Role == Role.AmmoniumOut && !probe ? double.NaN : value;
            return branch.Run(days);
        }

        return (Run(probe: true, usual: false), Run(probe: false, usual: false), Run(probe: false, usual: true));
    }

    /// <summary>Each after four to five weeks in control, so that trouble begins on any day of the week. EDGE_LANES gives another first seed.</summary>
    internal static IEnumerable<MeteredLane> Lanes(bool plans)
    {
        var first = ulong.TryParse(Environment.GetEnvironmentVariable("EDGE_LANES"), out var seed) ? seed : 9101;
        for (var i = 0UL; i < 12; i++)
        {
            var lane = new MeteredLane(first + i, plans, Learning + (3 * Week));
            lane.Run(Learning + (int)(i % Week));
            yield return lane;
        }
    }
}
