using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Readings;

/// <summary>Knows when the outlet probes say nothing about the dose: in a wash, a stop of the flow or a pump fault, and for a while after.</summary>
internal sealed class FeedMonitor(TimeSpan settleTime) : IPersistent
{
    /// <summary>The share of its usual value below which a flow or a pump rate is only the meter's noise.</summary>
    private const double NoiseShare = 0.05;
    private const double MemoryHours = 24;

    private double _usualFlow;
    private double _usualRate;
    private TimeSpan _unsettled;

    /// <summary>False in a wash, and at a flow too small to tell from none.</summary>
    public bool Flowing { get; private set; }

    public bool PumpFault { get; private set; }

    public bool Settled { get; private set; }

    /// <summary>The pump's rate over the last interval, kg/h; NaN when no tag tells.</summary>
    public double Rate(LawInput input) => PumpFault || double.IsNaN(input.Applied[0]) ? input[Role.Dose].Value : input.Applied[0];

    /// <summary>Whether the pump runs although no water does. In a wash, Applied is the setpoint from before it and does not tell.</summary>
    public bool DosesIntoNoFlow(LawInput input, OutputRange pump)
    {
        var noise = Math.Max(2 * NoiseShare * _usualRate, double.IsFinite(pump.Max) ? pump.Max / 100 : 0);
        return !input.Wash && !Flowing && (input[Role.Dose].IsMeasured ? input[Role.Dose].Value : input.Applied[0]) > noise;
    }

    public void Observe(LawInput input)
    {
        var (flow, asked, delivered) = (input[Role.WaterFlow].Value, input.Applied[0], input[Role.Dose]);
        Flowing = !input.Wash && flow > NoiseShare * _usualFlow;

        // A pump that is merely off its calibration is the feedback's to correct, so only a gross shortfall counts.
        PumpFault = Flowing && delivered.IsMeasured && asked > NoiseShare * _usualRate && delivered.Value < asked / 2;
        if (!input.Wash)
        {
            var weight = Math.Min(1, input.Elapsed.TotalHours / MemoryHours);
            _usualFlow += weight * (Math.Max(0, flow) - _usualFlow);
            _usualRate += asked >= 0 ? weight * (asked - _usualRate) : 0;
        }

        var disturbed = !Flowing || PumpFault;
        Settled = !disturbed && _unsettled <= TimeSpan.Zero;
        _unsettled = disturbed ? settleTime : Settled ? TimeSpan.Zero : _unsettled - input.Elapsed;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("usualFlow", ref _usualFlow);
        archive.Value("usualRate", ref _usualRate);
        archive.Value("unsettled", ref _unsettled);
    }
}
