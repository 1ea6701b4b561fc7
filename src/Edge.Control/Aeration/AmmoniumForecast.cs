using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.Forecast;
using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>Feeds the forecaster from the loop's probes, and publishes what it says.</summary>
internal sealed class AmmoniumForecast : IPersistent
{
    private static readonly TimeSpan[] Horizons = [.. new[] { 0.25, 1, 2, 4, 6 }.Select(hours => TimeSpan.FromHours(hours))];
    private static readonly Role[] Helpful = [Role.WaterFlow, Role.AmmoniumIn, Role.Oxygen, Role.AirFlow];

    private readonly Role[] _roles;
    private readonly Forecaster _forecaster;

    public AmmoniumForecast(IReadOnlySet<Role> inputs)
    {
        _roles = [.. Helpful.Where(inputs.Contains)];
        _forecaster = new Forecaster(Horizons, _roles.Length);
    }

    /// <summary>For each horizon: the forecast, then the two ends of its interval.</summary>
    public static EstimateInfo[] Estimates { get; } = [.. Horizons.SelectMany(Describe)];

    public void Step(LawInput input, Span<double> estimates)
    {
        Span<double> others = stackalloc double[_roles.Length];
        for (var i = 0; i < others.Length; i++)
        {
            others[i] = Measured(input[_roles[i]]);
        }

        _forecaster.Add(input.Clock, Measured(input[Role.AmmoniumOut]), others);
        for (var i = 0; i < Horizons.Length; i++)
        {
            (estimates[3 * i], estimates[(3 * i) + 1], estimates[(3 * i) + 2]) = _forecaster[i];
        }
    }

    public Curve Curve()
    {
        CurveLine Line(string name, Func<Prediction, double> part) => new(name, "mg N/L", [.. Horizons.Select((_, i) => part(_forecaster[i]))]);
        return new Curve(
            "Ammonium forecast", "Hours ahead", [.. Horizons.Select(horizon => horizon.TotalHours)],
            [Line("Forecast", forecast => forecast.Value), Line("Low", forecast => forecast.Lower), Line("High", forecast => forecast.Upper)],
            "Low and High bound the 90 % interval.")
        { Continues = Continues.Outlet };
    }

    public void Persist(StateArchive archive) => archive.Part($"forecaster:{string.Join('+', _roles)}", _forecaster);

    private static double Measured(Signal signal) => signal.IsMeasured ? signal.Value : double.NaN;

    private static EstimateInfo[] Describe(TimeSpan ahead)
    {
        var (count, unit) = ahead.TotalHours < 1 ? (ahead.TotalMinutes, "min") : (ahead.TotalHours, "h");
        EstimateInfo Info(string suffix, string meaning) =>
            new($"Forecast{count}{unit}{suffix}", "mg N/L", $"{meaning} {count} {unit} ahead") { Of = Role.AmmoniumOut, Ahead = ahead };
        return [Info("", "Ammonium"), Info("Low", "Low end of the 90 % interval for ammonium"), Info("High", "High end of the 90 % interval for ammonium")];
    }
}
