using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Estimators.Lane;

namespace Edge.Studies.Assessing;

/// <summary>Takes down what a loop reads during a replay, so that an assessment uses only readings that pass the loop's own checks.</summary>
internal sealed class LaneRecorder(ControlLoop loop, DrawnLane lane)
{
    private const double HoursADay = 24;

    /// <summary>mg/L: the top of any DO probe's range.</summary>
    private const double HighestOxygen = 20;

    private static readonly TimeSpan Quarter = TimeSpan.FromDays(LaneRow.Days);

    private readonly Dictionary<string, QuarterSeries> _inputs = loop.AllInputs.ToDictionary(input => input.Name, _ => new QuarterSeries());
    private readonly QuarterSeries[] _applied = [.. loop.Outputs.Select(_ => new QuarterSeries())];
    private long? _first;
    private int _rows;

    /// <summary>Takes the cycle that has just run.</summary>
    public void Add(DateTimeOffset time)
    {
        var quarter = (time.UtcTicks + Quarter.Ticks - 1) / Quarter.Ticks;
        _first ??= quarter;
        var row = (int)(quarter - _first);
        _rows = LaneRow.PerDay * ((row / LaneRow.PerDay) + 1);
        foreach (var input in loop.AllInputs)
        {
            // A setpoint may stand in for the DO, and a pumped flow may rest. Only an ammonium probe never does.
            var rests = input.Quality == Quality.Stuck && LoopRules.QuantityOf(input.Role) != Quantity.Ammonium;
            var usable = (input.Quality is Quality.Good or Quality.ToppedOut || rests) && loop.State != LoopState.OutOfService;
            _inputs[input.Name].Add(row, usable ? input.ToInternal(input.Value) : double.NaN);
        }

        foreach (var (i, output) in loop.Outputs.Index())
        {
            var value = output.Applied * output.Factor;
            _applied[i].Add(row, value > -1 && (i >= lane.Zones.Length || value <= HighestOxygen) ? value : double.NaN);
        }
    }

    public LaneRecord Record()
    {
        var (feed, ammonium, oxygen) = (Measured(Role.WaterFlow), Measured(Role.AmmoniumOut), ZoneOxygen());

        // A lane without flow is out of service, or its meter is.
        bool Counts(int row) => feed[row] > 0 && !double.IsNaN(ammonium[row] + oxygen.Sum(zone => zone[row]));
        var days = Enumerable.Range(0, _rows).Chunk(LaneRow.PerDay);
        int[] kept = [.. days.Where(day => 2 * day.Count(Counts) >= day.Length).SelectMany(day => day)];
        double[] Kept(double[] series) => Array.ConvertAll(kept, row => series[row]);
        double[] Filled(double[] series) => QuarterSeries.Filled(Kept(series));

        var flow = Filled(Array.ConvertAll(feed, value => value > 0 ? value : double.NaN));
        var returned = Filled(Measured(Role.ReturnFlow));
        var metered = Measured(Role.RecycleFlow);
        var recycle = Filled(loop.Options.Recycle is null ? metered : Either(metered, _applied[^1].Means(_rows)));
        var meanFlow = flow.DefaultIfEmpty().Average();
        LaneFlows Flows(int i) => new(
            HoursADay * flow[i],
            HoursADay * (double.IsNaN(recycle[i]) ? lane.Tuning.RecycleFlow ?? 0 : recycle[i]),
            HoursADay * (double.IsNaN(returned[i]) ? lane.Tuning.ReturnFlow ?? meanFlow : returned[i]));

        var zones = Array.ConvertAll(oxygen, Filled);
        var (inlet, temperature) = (Filled(Measured(Role.AmmoniumIn)), Filled(Measured(Role.Temperature)));
        var (air, power) = (Air(), Measured(Role.Power));
        RecordedQuarter QuarterAt(int row, int i) => new(TimeOf(row), Flows(i), Array.ConvertAll(zones, zone => zone[i]), Counts(row))
        {
            Ammonium = Counts(row) ? ammonium[row] : double.NaN,
            Inlet = inlet[i],
            Temperature = temperature[i],
            Air = air[row],
            Power = power[row],
        };
        return new LaneRecord(lane, [.. kept.Select(QuarterAt)]);
    }

    private static double[] Either(double[] first, double[] second) =>
        [.. first.Zip(second, (one, other) => double.IsNaN(one) ? other : one)];

    private DateTime TimeOf(int row) => new((_first!.Value + row) * Quarter.Ticks, DateTimeKind.Utc);

    private double[] Measured(Role role, string zone = "") =>
        _inputs.GetValueOrDefault(ZoneInput.NameOf(role, zone), new QuarterSeries()).Means(_rows);

    /// <summary>The sum of the lane's meters, Nm³/h. Zones' own meters are the whole only where the main zone has one too.</summary>
    private double[] Air() => loop.ZoneInputs.Where(input => input.Role == Role.AirFlow).Aggregate(
        Measured(Role.AirFlow), (sum, meter) => [.. sum.Zip(Measured(Role.AirFlow, meter.Zone), (one, other) => one + other)]);

    /// <summary>A probe comes before a setpoint. A zone with neither shares the main zone's DO, unless it may go without air.</summary>
    private double[][] ZoneOxygen()
    {
        var main = Either(Measured(Role.Oxygen), _applied[0].Means(_rows));
        double[] Of(int zone)
        {
            var own = Either(Measured(Role.Oxygen, lane.Zones[zone].Zone), _applied[zone].Means(_rows));
            return Array.Exists(own, double.IsFinite) ? own : lane.Swings(zone) ? new double[_rows] : main;
        }

        return [main, .. Enumerable.Range(1, lane.Zones.Length - 1).Select(Of)];
    }
}
