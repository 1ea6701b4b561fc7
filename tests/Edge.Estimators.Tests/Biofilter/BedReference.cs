using Edge.Estimators.Biofilter;

namespace Edge.Estimators.Tests.Biofilter;

/// <summary>The nominal filter's steady profile, solved by collocation, every 0.025 m.</summary>
internal static class BedReference
{
    public static readonly BedModel Model = new();
    public static readonly BedFeed Feed = new(4, 16.93, 101.5);
    public static readonly BedFeed LowFeed = Feed with { Nitrate = 14.93 };
    public static readonly Solutes[] Steady = Read("biofilter-steady.csv");

    public static Solutes[] Read(string file)
    {
        var table = new NumberTable(Repository.Reference(file));
        return [.. table["nitrate_gN_m3"].Zip(table["nitrite_gN_m3"], table["carbon_gCOD_m3"]).Select(row => new Solutes(row.First, row.Second, row.Third))];
    }

    /// <summary>Between the reference's rows, by the cubic through the nearest four.</summary>
    public static double SteadyAt(double share, int solute)
    {
        var x = share * (Steady.Length - 1);
        var rows = Enumerable.Range(Math.Clamp((int)x - 1, 0, Steady.Length - 4), 4).ToArray();
        return rows.Sum(i => Steady[i][solute] * rows.Where(j => j != i).Aggregate(1.0, (product, j) => product * (x - j) / (i - j)));
    }

    public static VolumeBed SteadyBed(int cells, BedFeed feed)
    {
        var bed = new VolumeBed(Model, cells);
        bed.Fill(feed.Solutes);
        bed.Advance(3, feed, BedFit.Nominal);
        return bed;
    }

    public static void AssertNear(Solutes expected, Solutes actual, Solutes tolerance)
    {
        for (var solute = 0; solute < Solutes.Count; solute++)
        {
            Assert.Equal(expected[solute], actual[solute], tolerance[solute]);
        }
    }
}
