using System.Globalization;
using Edge.Estimators.VirtualAmmonium;

namespace Edge.Estimators.Tests.VirtualAmmonium;

/// <summary>A real plant's record as quarter-hour means, with the aerated zones up to its probe.</summary>
internal static class RealLane
{
    public static AirRow[] Rows(string record, bool oneMeter = false)
    {
        var table = new NumberTable(Outside.Data($"plants/{record}.csv"));
        string[] zones = record[0] switch { 'b' => ["z6", "z7"], 't' => ["z3", "z4", "z5"], _ => ["z5", "z6", "z7", "z8"] };
        var quarters = Array.ConvertAll(table.Text("time"), time => (DateTime.Parse(time, CultureInfo.InvariantCulture).Ticks - 1) / TimeSpan.FromMinutes(15).Ticks);
        double[] Means(string column)
        {
            var values = quarters.Zip(table[column]).Where(cell => !double.IsNaN(cell.Second)).ToLookup(cell => cell.First - quarters[0], cell => cell.Second);
            return [.. Enumerable.Range(0, (int)(quarters[^1] - quarters[0]) + 1).Select(row => values[row].DefaultIfEmpty(double.NaN).Average())];
        }

        var (flow, ammonium) = (Means("q_water"), Means("nh4"));
        var air = Array.ConvertAll(zones, zone => Means($"air_{zone}"));
        var oxygen = Array.ConvertAll(zones, zone => Means($"do_{zone}"));
        return [.. flow.Select((water, i) => new AirRow(
            water, oneMeter ? [air.Sum(zone => zone[i])] : Array.ConvertAll(air, zone => zone[i]), Array.ConvertAll(oxygen, zone => zone[i]), ammonium[i]))];
    }
}
