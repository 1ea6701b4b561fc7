using Edge.Control.Aeration;
using Edge.Control.Loops;
using Edge.Control.Supervision;
using Edge.Estimators.Lane;
using MathNet.Numerics.Statistics;
using NodaTime;

namespace Edge.Studies.Assessing;

/// <summary>A lane as its loop's configuration describes it. Zones are numbered as the loop's outputs are.</summary>
internal sealed class DrawnLane
{
    // The hours for which water stays in a lane that nitrifies: 4 to 60 as a rule, with room to spare.
    private const double ShortestStay = 3.5;
    private const double LongestStay = 120;

    private readonly DateTimeZone _zone;

    private DrawnLane(ControlLoop loop, AerationTuning tuning)
    {
        _zone = DateTimeZoneProviders.Tzdb[loop.Options.TimeZone ?? "UTC"];
        Tuning = tuning;
        Zones = [.. loop.Outputs.SkipLast(loop.Options.Recycle is null ? 0 : 1)];
        ZoneOf = [.. tuning.Tanks.Select(tank => Find(tank.Zone?.Trim()))];

        var aerated = tuning.Tanks.Where((_, i) => ZoneOf[i] >= 0 && !Swings(ZoneOf[i])).Sum(tank => tank.Volume);
        var probe = tuning.Tanks.FindIndex(tank => tank.Probe);
        Layout = new LaneLayout([.. tuning.Tanks.Select(tank => tank.Volume)], aerated, probe < 0 ? ZoneOf.Length - 1 : probe);
    }

    public AerationTuning Tuning { get; }

    public LaneLayout Layout { get; }

    public LoopOutput[] Zones { get; }

    /// <summary>For each tank, its zone; −1 for a tank without air.</summary>
    public int[] ZoneOf { get; }

    /// <returns>Null unless it is an aeration loop with Tanks.</returns>
    public static DrawnLane? Of(ControlLoop loop) =>
        loop.Options.Tuning is AerationTuning { Plans: true } tuning ? new DrawnLane(loop, tuning) : null;

    /// <summary>Whether a zone may go without air.</summary>
    public bool Swings(int zone) => Zones[zone].Min == 0;

    /// <summary>The plant's wall clock in the middle of the quarter hour that ends at this time.</summary>
    public DateTime Local(DateTime utc) => Instant.FromDateTimeUtc(utc.AddDays(-LaneRow.Days / 2)).InZone(_zone).ToDateTimeUnspecified();

    /// <summary>The price of that quarter hour's electricity, over the day's mean.</summary>
    public double TariffAt(DateTime utc) => Tuning.Tariff.Count == 0 ? 1 : Tuning.Tariff[Local(utc).Hour] / Tuning.Tariff.Average();

    /// <summary>Spreads the zones' DO over the tanks.</summary>
    public void ByTank(ReadOnlySpan<double> zones, Span<double> tanks)
    {
        for (var i = 0; i < ZoneOf.Length; i++)
        {
            tanks[i] = ZoneOf[i] < 0 ? 0 : zones[ZoneOf[i]];
        }
    }

    /// <summary>The mean DO of the tanks that always have air, by their volumes.</summary>
    public double MeanOxygen(ReadOnlySpan<double> zones)
    {
        var sum = 0.0;
        for (var i = 0; i < ZoneOf.Length; i++)
        {
            sum += ZoneOf[i] < 0 || Swings(ZoneOf[i]) ? 0 : Layout.Volumes[i] * zones[ZoneOf[i]];
        }

        return sum / Layout.AeratedVolume;
    }

    /// <summary>Why these tanks cannot be those of a record; null if they can.</summary>
    /// <param name="flow">The record's, m³/h. Rows without flow do not count.</param>
    public string? Misfit(IEnumerable<double> flow)
    {
        var usual = flow.Where(value => value > 0).DefaultIfEmpty().Median();
        var hours = Layout.Volume / usual;
        return usual > 0 && hours is < ShortestStay or > LongestStay
            ? $"The volumes do not fit the record. Its usual flow of {usual:#,0.#} m³/h would pass the {Layout.Volume:N0} m³ "
                + $"of Tuning:Tanks in {hours:#,0.#} hours, where a lane that nitrifies usually takes 4 to 60. "
                + "Take the volumes from this plant's drawings, for the same lanes as the flow, and check the flow's Unit."
            : null;
    }

    // The main output has no name, and the loop has refused any name that is neither its nor a zone's.
    private int Find(string? name) => string.IsNullOrEmpty(name) ? -1
        : Math.Max(0, Array.FindIndex(Zones, zone => zone.Zone.Equals(name, StringComparison.OrdinalIgnoreCase)));
}
