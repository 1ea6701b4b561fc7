using Edge.Estimators.State;

namespace Edge.Estimators.VirtualAmmonium;

/// <summary>
/// The regressors φ of the virtual probe: static nonlinearities of the air and the flow, each through two fixed lags.
/// The level of the DO is none of them. Under ammonium control it follows the probe, and a fit would learn the controller backwards.
/// </summary>
internal sealed class Breathing : IPersistent
{
    private const int Harmonics = 3;
    private const double HarmonicSize = 0.3;
    private const int FirstLag = 1 + (2 * Harmonics);

    /// <summary>mg/L.</summary>
    private const double Saturation = 9.5;

    /// <summary>The nitrifiers' half-saturation for oxygen, mg/L.</summary>
    private const double HalfSaturation = 0.7;

    private static readonly double Fast = AirRow.LagShare(hours: 0.5);
    private static readonly double Slow = AirRow.LagShare(hours: 4);

    private readonly double[] _regressors;

    // Of each uptake, then of the water flow.
    private readonly double[] _means;
    private double _weight;

    public Breathing(int meters)
    {
        _means = new double[meters + 1];
        _regressors = new double[FirstLag + (2 * (meters + 2))];
        _regressors[0] = 1;
    }

    public ReadOnlySpan<double> Regressors => _regressors;

    /// <param name="index">Counts quarter hours. Its phase in the day is arbitrary.</param>
    /// <returns>False when a signal is unknown or no water flows. The lags then stand still.</returns>
    public bool Step(long index, in AirRow row)
    {
        for (var k = 1; k <= Harmonics; k++)
        {
            var (sin, cos) = Math.SinCos(2 * Math.PI * k * (index % AirRow.PerDay) / AirRow.PerDay);
            _regressors[(2 * k) - 1] = HarmonicSize * sin;
            _regressors[2 * k] = HarmonicSize * cos;
        }

        if (!(row.WaterFlow > 0 && Array.TrueForAll(row.Air, double.IsFinite) && Array.TrueForAll(row.Oxygen, double.IsFinite)))
        {
            return false;
        }

        _weight = (AirRow.Forgetting * _weight) + 1;
        var meters = row.Air.Length;
        for (var i = 0; i < meters; i++)
        {
            var oxygen = meters == row.Oxygen.Length ? row.Oxygen[i] : row.Oxygen.Average();
            Lag(i, Relative(i, Uptake(row.Air[i], oxygen)));
        }

        Lag(meters, Relative(meters, row.WaterFlow));

        // DO that rises along the lane shows that the ammonium runs out before its end.
        Lag(meters + 1, Saturated(row.Oxygen[^1]) - Saturated(row.Oxygen[0]));
        return true;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("regressors", _regressors);
        archive.Values("means", _means);
        archive.Value("weight", ref _weight);
    }

    /// <summary>air·(O_sat − O)·(K + O)/O: the oxygen that the sludge would take up if it had plenty.</summary>
    private static double Uptake(double air, double oxygen)
    {
        var floored = Math.Max(oxygen, 0.2);
        return Math.Max(air, 0) * Math.Max(Saturation - oxygen, 1) * (HalfSaturation + floored) / floored;
    }

    /// <summary>m(O) = 2·O/(1 + O).</summary>
    private static double Saturated(double oxygen) => 2 * Math.Max(oxygen, 0) / (1 + Math.Max(oxygen, 0));

    /// <summary>ln(x/mean x), within bounds that keep one wild reading from doing much.</summary>
    private double Relative(int signal, double value)
    {
        ref var mean = ref _means[signal];
        mean += (value - mean) / _weight;
        return mean > 0 ? Math.Log(Math.Clamp(value / mean, 0.3, 3)) : 0;
    }

    private void Lag(int signal, double value)
    {
        var lags = _regressors.AsSpan(FirstLag + (2 * signal), 2);
        lags[0] += Fast * (value - lags[0]);
        lags[1] += Slow * (value - lags[1]);
    }
}
