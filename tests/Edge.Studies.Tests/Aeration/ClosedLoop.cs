using Edge.Control.Aeration;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Estimators.Hammerstein;
using Edge.Simulator.Numerics;

namespace Edge.Studies.Tests.Aeration;

/// <summary>The service's loop on the single-tank plant, every 15 minutes. Flow and inlet ammonium each swing 15 % daily and drift by 3 %.</summary>
internal sealed class ClosedLoop
{
    private static readonly Lazy<string> Commissioned = new(() => new HammersteinFile(
        BatchEstimator.Fit(SingleTankPlant.Steady().StepTest(seed: 1000), HammersteinStructure.ForOxygen(12), Nonlinearity.FixedGrid), true, "", "do").ToJson());

    private readonly SplitMix64 _random;
    private double _applied = 2;
    private double _flowDrift;
    private double _strengthDrift;

    public ClosedLoop(ulong seed, AerationTuning tuning, bool commissioned = true, bool guarded = true)
    {
        _random = new SplitMix64(seed);
        Loop = new ControlLoop("", new LoopOptions
        {
            Type = "Aeration",
            Mode = LoopMode.Active,
            Unguarded = !guarded,
            SamplePeriod = HammersteinStructure.Step,
            Inputs = { [Role.AmmoniumOut] = new(), [Role.AmmoniumIn] = new(), [Role.WaterFlow] = new() { Unit = "m3/d" }, [Role.Target] = new() },
            Output = new() { Min = 0.5, Max = 3.5 },
            Tuning = tuning,
            ModelText = commissioned ? Commissioned.Value : null,
        });
        Loop.Readings.Permit = Reading.Of(true);

        // The dither is a function of the loop's clock, so each run starts at another time.
        Loop.Run(TimeSpan.FromDays(100 * seed));
    }

    public ControlLoop Loop { get; }

    public SingleTankPlant Plant { get; } = SingleTankPlant.Steady();

    public double Day { get; private set; }

    /// <summary>mg N/L.</summary>
    public double Target { get; set; } = 4;

    public double Swing { get; set; } = 0.15;

    /// <summary>How much too high each probe reads, mg/L.</summary>
    public (double Ammonium, double Oxygen) ProbeError { get; set; }

    public double this[string estimate] => Loop.Estimate(estimate);

    /// <summary>The published form of the controller: no feedforward, around DO 2.</summary>
    public static AerationTuning FeedbackOnly(double dither = 0.5) =>
        new() { Bias = 2, LoadGain = 0, Kp = 0.6, Ki = 0.5, Leak = 0.1, Dither = dither, Delay = TimeSpan.FromHours(3) };

    public ClosedLoop Run(double days, Action each = null)
    {
        for (var step = 0; step < days * 96; step++)
        {
            Day += 1 / 96.0;
            (_flowDrift, _strengthDrift) = (Drift(_flowDrift), Drift(_strengthDrift));
            var flow = 1 + (Swing * Math.Sin(2 * Math.PI * Day)) + _flowDrift;
            var strength = 1 + (Swing * Math.Sin(2 * Math.PI * (Day + 0.04))) + _strengthDrift;
            Plant.Advance(HammersteinStructure.Step, _applied - ProbeError.Oxygen, flow, strength);
            Loop.Readings[Role.WaterFlow] = new Reading(18446 * (flow + (0.035 * _random.NextNormal())));
            Loop.Readings[Role.AmmoniumIn] = new Reading(31.56 * (strength + (0.035 * _random.NextNormal())));
            Loop.Readings[Role.AmmoniumOut] = new Reading(Plant.Ammonium + ProbeError.Ammonium + (0.1 * _random.NextNormal()));
            Loop.Readings[Role.Target] = new Reading(Target);
            Loop.Readings.Applied[0] = new Reading(_applied);
            Loop.Run(HammersteinStructure.Step);
            Assert.True(Loop.WritesSetpoint, Loop.Reason);
            _applied = Loop.Outputs[0].Setpoint;
            each?.Invoke();
        }

        return this;
    }

    // A standard deviation of 3 %, with a memory of half a day.
    private double Drift(double drift) => (0.98 * drift) + (0.03 * Math.Sqrt(1 - (0.98 * 0.98)) * _random.NextNormal());
}
