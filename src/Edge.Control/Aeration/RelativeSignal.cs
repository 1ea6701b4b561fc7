using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>A load or a flow over its own long-run mean, less 1, so that one tuning suits a plant of any size.</summary>
internal sealed class RelativeSignal(double? configuredMean, TimeSpan filter) : IPersistent
{
    // Just after a start at night, the mean is still that of the night.
    private const double Highest = 4;

    private static readonly TimeSpan Memory = TimeSpan.FromDays(14);

    private double _mean;
    private TimeSpan _seen;
    private double _smooth = double.NaN;

    /// <summary>This sample's; NaN when it was not measured.</summary>
    public double Measured { get; private set; } = double.NaN;

    /// <summary>Filtered, and 0 while there has been no value.</summary>
    public double Smooth => double.IsNaN(_smooth) ? 0 : _smooth;

    public void Update(double value, bool measured, TimeSpan elapsed)
    {
        if (measured && elapsed > TimeSpan.Zero)
        {
            // A plain mean until the memory is full, and a fading one from then on.
            _seen = _seen + elapsed < Memory ? _seen + elapsed : Memory;
            _mean += (value - _mean) * (elapsed / _seen);
        }

        var mean = configuredMean ?? _mean;
        var relative = mean > 0 && !double.IsNaN(value) ? Math.Min((value / mean) - 1, Highest) : 0;
        Measured = measured ? relative : double.NaN;
        _smooth = Lag.Follow(_smooth, relative, elapsed, filter);
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("mean", ref _mean);
        archive.Value("seen", ref _seen);
        archive.Value("smooth", ref _smooth);
    }
}
