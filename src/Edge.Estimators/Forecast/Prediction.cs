namespace Edge.Estimators.Forecast;

/// <summary>A forecast and its 90 % interval, in the unit of the signal. NaN while there is none; the interval comes later than the value.</summary>
public readonly record struct Prediction(double Value, double Lower, double Upper)
{
    public static Prediction None => new(double.NaN, double.NaN, double.NaN);
}
