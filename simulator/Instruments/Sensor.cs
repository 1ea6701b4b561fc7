using Edge.Simulator.Numerics;

namespace Edge.Simulator.Instruments;

/// <summary>Turns a true value into a reading: lags, then noise, then the range, then sample and hold.</summary>
public sealed class Sensor
{
    private static readonly TimeSpan NoiseInterval = TimeSpan.FromMinutes(1);

    private readonly SensorClass _class;
    private readonly SplitMix64? _random;
    private readonly LagChain _lags;
    private double _lastDraw;
    private double _nextDraw;
    private double _inAnalysis;
    private TimeSpan _sinceDraw;
    private TimeSpan _sinceResult;

    /// <param name="initial">The true value, on which the sensor has settled.</param>
    /// <param name="noise">A stream that no other sensor shares, or null for no noise.</param>
    public Sensor(SensorClass sensorClass, double initial, SplitMix64? noise)
    {
        _class = sensorClass;
        _random = noise;
        _lags = new LagChain(sensorClass.Lags, sensorClass.TimeConstant, initial);
        _nextDraw = noise?.NextNormal() ?? 0;
        Reading = _inAnalysis = Math.Clamp(initial, 0, sensorClass.Max);
    }

    public double Reading { get; private set; }

    internal Misreading Misreading { get; set; } = Misreading.None;

    /// <returns>The reading at the end of the span.</returns>
    public double Advance(TimeSpan span, double truth)
    {
        var lagged = Misreading.Of(_lags.Advance(span, truth));
        var value = Math.Clamp(lagged + (_class.Noise + _class.RelativeNoise * lagged) * NextNoise(span), 0, _class.Max);
        if (_class.Hold == TimeSpan.Zero)
        {
            return Reading = value;
        }

        _sinceResult += span;
        if (_sinceResult >= _class.Hold)
        {
            _sinceResult = TimeSpan.FromTicks(_sinceResult.Ticks % _class.Hold.Ticks);
            Reading = _class.OneSampleLate ? _inAnalysis : value;
            _inAnalysis = value;
        }

        return Reading;
    }

    // One draw a minute, joined by straight lines, so that the noise does not depend on the step.
    private double NextNoise(TimeSpan span)
    {
        if (_random is null)
        {
            return 0;
        }

        for (_sinceDraw += span; _sinceDraw >= NoiseInterval; _sinceDraw -= NoiseInterval)
        {
            (_lastDraw, _nextDraw) = (_nextDraw, _random.NextNormal());
        }

        return _lastDraw + (_nextDraw - _lastDraw) * (_sinceDraw / NoiseInterval);
    }
}
