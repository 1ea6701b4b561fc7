using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Estimators.Lane;

namespace Edge.Studies.Assessing;

/// <summary>The service's own loop in control of a twin, with one cycle for each quarter hour. It stands in for the PLC as well.</summary>
internal sealed class DeskLoop : IDeskControl
{
    private const double HoursADay = 24;

    private static readonly TimeSpan Quarter = TimeSpan.FromDays(LaneRow.Days);

    /// <summary>What the twin can tell the loop, in Edge's own units. Its DO is always the setpoint, and it has no air meter.</summary>
    private static readonly Dictionary<Role, Func<RecordedQuarter, double>> Probes = new()
    {
        [Role.AmmoniumOut] = quarter => quarter.Ammonium,
        [Role.AmmoniumIn] = quarter => quarter.Inlet,
        [Role.Temperature] = quarter => quarter.Temperature,
        [Role.WaterFlow] = quarter => quarter.Flows.Feed / HoursADay,
        [Role.ReturnFlow] = quarter => quarter.Flows.Return / HoursADay,
        [Role.RecycleFlow] = quarter => quarter.Flows.Recycle / HoursADay,
    };

    private readonly ControlLoop _loop;

    /// <param name="replayed">The loop that read the record.</param>
    /// <param name="record">What it read.</param>
    /// <param name="target">mg N/L.</param>
    public DeskLoop(ControlLoop replayed, LaneRecord record, double target)
    {
        // The record's readings have passed their checks once, and its gaps are filled.
        bool IsKnown(Role role) =>
            Probes.TryGetValue(role, out var probe) && double.IsFinite(record.Mean(row => probe(record.Quarters[row])));
        static InputOptions Unchecked(Role role) =>
            new() { Unit = PlantUnits.Names(LoopRules.QuantityOf(role))[0], MaxStep = 0, StuckAfter = TimeSpan.Zero };

        _loop = new ControlLoop(replayed.Name, replayed.Options with
        {
            Mode = LoopMode.Active,
            SamplePeriod = Quarter,
            Target = target,
            Inputs = replayed.Options.Inputs.Keys.Where(IsKnown).ToDictionary(role => role, Unchecked),
            Zones = replayed.Options.Zones.ToDictionary(zone => zone.Key, zone => zone.Value with { AirFlow = null, Oxygen = null }),
            Handshake = new(),
            Trial = null,
        });
        _loop.Readings.Permit = Reading.Of(true);
    }

    public bool IsUnsure => !_loop.WritesSetpoint || _loop.Inputs.Any(input => input.Quality == Quality.Suspect);

    /// <summary>While the loop writes nothing, the plant does what it did in the record, within the loop's limits.</summary>
    public void Set(Span<double> oxygen, ref double recycle)
    {
        for (var i = 0; i < _loop.Outputs.Count; i++)
        {
            var (output, isZone) = (_loop.Outputs[i], i < oxygen.Length);
            var own = (isZone ? oxygen[i] : recycle / HoursADay) / output.Factor;
            var applied = _loop.WritesSetpoint ? output.Setpoint : Math.Clamp(own, output.Min, output.Max);
            _loop.Readings.Applied[i] = new Reading(applied);
            if (isZone)
            {
                oxygen[i] = applied * output.Factor;
            }
            else
            {
                recycle = HoursADay * applied * output.Factor;
            }
        }
    }

    public void Observe(RecordedQuarter quarter)
    {
        foreach (var input in _loop.Inputs)
        {
            _loop.Readings[input.Role] = new Reading(Probes[input.Role](quarter));
        }

        _loop.Time = quarter.Time;
        _loop.Run(Quarter);
    }
}
