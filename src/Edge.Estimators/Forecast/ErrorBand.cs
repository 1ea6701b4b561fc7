using Edge.Estimators.State;

namespace Edge.Estimators.Forecast;

/// <summary>The 90 % interval: the recent size of the errors, times a factor for each side that is steered until 5 % fall beyond it.</summary>
internal sealed class ErrorBand : IPersistent
{
    private const double Tail = 0.05;
    private const double Gain = 0.03;
    private const int Memory = 2 * SignalHistory.StepsPerDay;
    private const int FewestErrors = 16;

    // For Gaussian errors the 95th percentile is 2.06 times the mean size.
    private const double FirstFactor = 2.06;

    private double _size, _below = FirstFactor, _above = FirstFactor;
    private int _errors;

    /// <summary>The recent mean |error|; NaN until enough have been seen.</summary>
    public double Size => _errors < FewestErrors ? double.NaN : _size;

    public double Below => _below * Size;

    public double Above => _above * Size;

    public void Learn(Prediction made, double actual)
    {
        _errors = Math.Min(_errors + 1, Memory);
        _size += (Math.Abs(actual - made.Value) - _size) / _errors;
        if (!double.IsNaN(made.Lower))
        {
            (_below, _above) = (Steer(_below, actual < made.Lower), Steer(_above, actual > made.Upper));
        }
    }

    public void Forget() => (_errors, _size, _below, _above) = (0, 0, FirstFactor, FirstFactor);

    public void Persist(StateArchive archive)
    {
        archive.Value("size", ref _size);
        archive.Value("below", ref _below);
        archive.Value("above", ref _above);
        archive.Value("errors", ref _errors);
    }

    // ln q += γ·(miss − 5 %), which rests only where 5 % miss, whatever the errors' distribution.
    private static double Steer(double factor, bool missed) => Math.Clamp(factor * Math.Exp(Gain * ((missed ? 1 : 0) - Tail)), 0.5, 10);
}
