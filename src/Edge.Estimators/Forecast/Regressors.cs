namespace Edge.Estimators.Forecast;

/// <summary>What a forecast is made from. Each regressor is a change or a departure, and so is zero when nothing happens.</summary>
internal static class Regressors
{
    private const int OfOutput = 15;
    private const int PerInput = 3;

    /// <summary>An input's regressors are cut off at this many times its usual spread.</summary>
    private const double InputLimit = 3;

    public static int Count(int inputs) => OfOutput + (PerInput * inputs);

    /// <summary>How many steps of evidence it takes to move a coefficient half-way from zero. Far horizons overfit sooner, and need more.</summary>
    public static double Doubt(int index, int horizon) => index switch
    {
        < 2 => 1,
        < 5 => 5,
        < 11 => 2.5 * horizon,
        < OfOutput => 7.5 * horizon,
        _ => 15 * horizon,
    };

    public static void Fill(Span<double> x, int horizon, SignalHistory y, SignalHistory[] inputs)
    {
        // The usual day's change over the horizon, and today's departure from that day.
        var usualNow = y.Value() - y.Departure();
        x[0] = ((y.Usual(horizon - 1) + (2 * y.Usual(horizon)) + y.Usual(horizon + 1)) / 4) - usualNow;
        x[1] = y.Departure();

        // The trend, over spans that double.
        x[2] = y.Value() - y.Value(1);
        x[3] = y.Value(1) - y.Value(2);
        x[4] = y.Value(2) - y.Value(4);
        x[5] = y.Value(4) - y.Value(8);
        x[6] = y.Value(8) - y.Value(16);

        // The usual slope now and at the horizon, which let a peak come early or late; the slow drift; the day of the week.
        x[7] = usualNow - (y.Value(2) - y.Departure(2));
        x[8] = y.Usual(horizon + 3) - y.Usual(Math.Max(1, horizon - 3));
        x[9] = y.Drift;
        x[10] = y.WeeklyChange(horizon);

        // A departure grows under the rising load and dies away at night. A sine and a cosine serve for any phase of the clock.
        var (sin, cos) = Math.SinCos(2 * Math.PI * SignalHistory.Slot(y.Now, SignalHistory.StepsPerDay) / SignalHistory.StepsPerDay);
        var growth = y.Departure() - y.Departure(2);
        (x[11], x[12], x[13], x[14]) = (sin * y.Departure(), cos * y.Departure(), sin * growth, cos * growth);

        for (var i = 0; i < inputs.Length; i++)
        {
            // An input's slow drift is taken out: it is as likely its probe's as the plant's.
            var u = inputs[i];
            var limit = u.MissingSteps < SignalHistory.StepsPerDay ? InputLimit * u.Spread : 0;
            var own = x.Slice(OfOutput + (PerInput * i), PerInput);
            own[0] = Math.Clamp(u.Departure() - u.Drift, -limit, limit);
            own[1] = Math.Clamp(u.Departure() - u.Departure(2), -limit, limit);
            own[2] = Math.Clamp(u.Departure() - u.Departure(8), -limit, limit);
        }
    }
}
