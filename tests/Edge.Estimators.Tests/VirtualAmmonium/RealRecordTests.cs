using Edge.Estimators.VirtualAmmonium;

namespace Edge.Estimators.Tests.VirtualAmmonium;

/// <summary>The figures of docs/methods/virtual-probe.md on real records.</summary>
public sealed class RealRecordTests(ITestOutputHelper log)
{
    private static readonly string[] Records = ["boulder_do_control", "boulder_abac_spring", "boulder_abac_autumn", "tilburg_spring", "denver_south_ab4"];

    [Fact(Explicit = true)]
    public void Outages_of_every_length_are_bridged_about_as_well_as_by_the_usual_day_or_better()
    {
        foreach (var (record, oneMeter) in Records.SelectMany(record => new[] { (record, false), (record, true) }))
        {
            var rows = RealLane.Rows(record, oneMeter);
            var scores = new[] { 6, 24, 72, 168 }.Select(hours => OutageTrial.Score(rows, TimeSpan.FromHours(hours))).Where(score => score.Points > 0).ToList();
            log.WriteLine($"{record}{(oneMeter ? ", one meter" : "")}: "
                + string.Join("; ", scores.Select(score => $"{score.Hours} h {score.Rmse:F2}/{score.UsualDayRmse:F2} {score.Coverage:P0}")));
            Assert.All(scores, score => Assert.InRange(score.Rmse / score.UsualDayRmse, 0.2, 1.1));
        }
    }

    [Fact]
    public void A_healthy_probe_is_never_accused_of_reading_low_and_seldom_doubted()
    {
        var (days, hints) = (0.0, 0);
        foreach (var record in Records)
        {
            var rows = RealLane.Rows(record);
            var probe = new VirtualProbe(rows[0].Air.Length);
            var (lowest, highest, lastHint) = (0.0, 0.0, int.MinValue / 2);
            for (var i = 0; i < rows.Length; i++)
            {
                probe.Step(i, rows[i], learn: true);
                days += double.IsNaN(probe.Departure) ? 0 : 1.0 / AirRow.PerDay;
                (lowest, highest) = (double.MinNumber(lowest, probe.Departure), double.MaxNumber(highest, probe.Departure));
                if (probe.Doubt != ProbeDoubt.None)
                {
                    hints += i - lastHint > AirRow.PerDay ? 1 : 0;
                    lastHint = i;
                }
            }

            log.WriteLine($"{record}: departure from {lowest:F2} to {highest:F2}; so far {hints} hints in {days:F0} days");
            Assert.InRange(lowest, -2, 0);
        }

        Assert.InRange(hints / days, 0, 1.0 / 15);
    }
}
