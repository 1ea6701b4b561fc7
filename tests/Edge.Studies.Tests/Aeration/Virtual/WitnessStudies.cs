using Edge.Control.Signals;

namespace Edge.Studies.Tests.Aeration.Virtual;

/// <summary>The virtual probe against instruments that lie. With EDGE_LANES=1 it plays the lanes of docs/methods/virtual-probe.md.</summary>
public class WitnessStudies(ITestOutputHelper log)
{
    private const string Suspect = "suspect-ammoniumout";
    private const string Hint = "ammonium-disagrees";

    private static readonly (string Name, Role Liar, Func<double, double> Reads)[] Lies =
    [
        ("healthy", Role.AmmoniumOut, value => value),
        ("probe × 1/3", Role.AmmoniumOut, value => value / 3),
        ("probe × 0.5", Role.AmmoniumOut, value => value / 2),
        ("probe - 1.5", Role.AmmoniumOut, value => Math.Max(value - 1.5, -0.5 + (0.01 * value))),
        ("probe + 1.5", Role.AmmoniumOut, value => value + 1.5),
        ("air × 1.5", Role.AirFlow, value => 1.5 * value),
        ("air × 0", Role.AirFlow, _ => 0),
    ];

    [Theory(Explicit = true)]
    [InlineData(true)]
    [InlineData(false)]
    public void Two_weeks_of_a_lie_on_twelve_lanes_that_played_no_part_in_development(bool plans)
    {
        var rows = Lies.Select(_ => new List<(double Hinted, double Accused, double Suspected, double Excess)>()).ToArray();
        foreach (var lane in OutageStudies.Lanes(plans))
        {
            var (healthy, line) = (double.NaN, "");
            foreach (var (i, (_, liar, reads)) in Lies.Index())
            {
                var branch = lane.Branch();
                branch.Lie = (input, value) => input.Role == liar ? reads(value) : value;
                var ammonium = branch.Run(days: 14).Ammonium;
                healthy = i == 0 ? ammonium : healthy;
                rows[i].Add((branch.HoursUntil(Hint), branch.HoursUntil(MeteredLane.Accusation), branch.HoursUntil(Suspect), ammonium - healthy));
                line += $"{rows[i][^1].Hinted:F0}/{rows[i][^1].Accused:F0}/{rows[i][^1].Suspected:F0}/{rows[i][^1].Excess:F1}  ";
            }

            log.WriteLine($"{line}{lane}");
        }

        foreach (var ((name, _, _), lanes) in Lies.Zip(rows))
        {
            log.WriteLine($"{name}: told {Tally(lanes.Select(lane => double.MinNumber(lane.Hinted, lane.Suspected)))}, "
                + $"accused {Tally(lanes.Select(lane => lane.Accused))}, suspect {Tally(lanes.Select(lane => lane.Suspected))}, "
                + $"ammonium {lanes.Average(lane => lane.Excess):+0.00;-0.00}, worst {lanes.Max(lane => lane.Excess):+0.00;-0.00}");
        }

        Assert.InRange(rows[0].Count(lane => lane.Accused >= 0), 0, 1);
        Assert.InRange(rows[1].Count(lane => lane.Suspected >= 0), 10, 12);
        Assert.All(rows[^2].Concat(rows[^1]), lane => Assert.InRange(lane.Excess, -10, 0.1));
    }

    private static string Tally(IEnumerable<double> hours) =>
        hours.Where(double.IsFinite).Order().ToList() is { Count: > 0 } found ? $"{found.Count} after {found[found.Count / 2]:F0} h" : "0";
}
