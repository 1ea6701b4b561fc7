using Edge.Estimators.Fitting;
using Edge.Estimators.Lane;
using MathNet.Numerics.LinearAlgebra;

namespace Edge.Studies.Assessing;

/// <summary>What a fit makes of one quarter hour.</summary>
/// <param name="Layout">The tanks, at the size that the record shows.</param>
/// <param name="Nitrifiers">As they were under the plant's own control.</param>
/// <param name="Load">All the nitrogen that came in to be nitrified, g N/d.</param>
/// <param name="MeanLoad">The same, over the weeks around it.</param>
internal readonly record struct FittedQuarter(LaneLayout Layout, Nitrifiers Nitrifiers, double Load, double MeanLoad);

/// <summary>
/// Fits the lane's model to a few weeks of a record, with the DO that the plant had. It runs free of the probe,
/// since that is how it will be asked what another DO would have done.
/// </summary>
internal sealed class LaneFit
{
    /// <summary>A longer record is fitted in stretches, so that the work grows only with its length.</summary>
    private const int LongestStretchDays = 35;

    // The parameters. After the daily load's coefficients comes ln C at the start of each day, and at the end.
    private const int LogScale = 0;
    private const int LogAmmoniumHalf = 1;
    private const int LogSize = 2;
    private const int RainStrength = 3;
    private const int Daily = 4;
    private const int LogCapacity = Daily + (2 * LaneModel.Harmonics);

    /// <summary>The standard deviation of a day's change in ln C.</summary>
    private const double CapacityDrift = 0.05;

    /// <summary>The error of ln(1 + ammonium): 0.1, which lasts for about 16 quarter hours and so counts √16 times.</summary>
    private const double RowError = 0.4;

    // Without an inlet probe, sewage has this many mg N/L, and flow beyond this multiple of the hour's usual is rain.
    private const double UsualInlet = 30;
    private const double Driest = 1.25;

    private const double WarmingPerDegree = 0.09;
    private const double Nudge = 1e-5;
    private const int MostSteps = 12;

    /// <summary>What each parameter before the capacities is taken to be until the record says otherwise, and its standard deviation.</summary>
    private static readonly (double Usual, double Doubt)[] Priors =
        [(Math.Log(1.1), 0.2), (0, 0.4), (0, 0.2), (0.4, 0.3), .. Enumerable.Repeat((0.0, 0.1), 2 * LaneModel.Harmonics)];

    private readonly LaneLayout _drawn;
    private readonly RecordedQuarter[] _quarters;
    private readonly double[][] _oxygen;
    private readonly double[] _sewage;
    private readonly double[] _rain;
    private readonly double[] _warmth;
    private readonly double _meanLoad;
    private readonly double _oxygenHalf;

    private LaneFit(DrawnLane lane, RecordedQuarter[] quarters, double oxygenHalf)
    {
        (_drawn, _quarters, _oxygenHalf) = (lane.Layout, quarters, oxygenHalf);
        _oxygen = Array.ConvertAll(quarters, quarter =>
        {
            var tanks = new double[_drawn.Tanks];
            lane.ByTank(quarter.Oxygen, tanks);
            return tanks;
        });

        var usual = QuarterSeries.UsualDay(Array.ConvertAll(quarters, quarter => quarter.Flows.Feed));
        double Runoff(RecordedQuarter quarter, int row) => Math.Max(0, quarter.Flows.Feed - (Driest * usual[row % LaneRow.PerDay]));
        _rain = [.. quarters.Select((quarter, row) => double.IsNaN(quarter.Inlet) ? UsualInlet * Runoff(quarter, row) : 0)];
        static double Load(RecordedQuarter quarter) => quarter.Flows.Feed * (double.IsNaN(quarter.Inlet) ? UsualInlet : quarter.Inlet);
        _sewage = [.. quarters.Select((quarter, row) => Load(quarter) - _rain[row])];
        _meanLoad = Math.Max(1, _sewage.Average());

        var mean = quarters.Average(quarter => quarter.Temperature);
        _warmth = Array.ConvertAll(quarters, quarter => double.IsNaN(mean) ? 0 : WarmingPerDegree * (quarter.Temperature - mean));
    }

    private int Days => _quarters.Length / LaneRow.PerDay;

    /// <param name="record">Whole days.</param>
    /// <param name="oxygenHalf">The nitrifiers' half-saturation for oxygen, mg/L, which a record cannot tell.</param>
    /// <param name="stop">Ends the work.</param>
    public static FittedQuarter[] Of(LaneRecord record, double oxygenHalf, CancellationToken stop)
    {
        var days = record.Quarters.Length / LaneRow.PerDay;
        var stretches = (days + LongestStretchDays - 1) / LongestStretchDays;
        int Start(int stretch) => LaneRow.PerDay * (stretch * days / stretches);
        return
        [
            .. Enumerable.Range(0, stretches)
                .SelectMany(i => new LaneFit(record.Lane, record.Quarters[Start(i)..Start(i + 1)], oxygenHalf).Solve(stop)),
        ];
    }

    private FittedQuarter[] Solve(CancellationToken stop)
    {
        // A lane is built to nitrify about twice its load. The search starts from the best of some capacities around that.
        var built = Math.Log(2 * _meanLoad / _drawn.AeratedVolume);
        double[] Start(int step) => [.. Priors.Select(prior => prior.Usual), .. Enumerable.Repeat(built + (0.2 * step), Days + 1)];
        double Cost(double[] parameters) => Errors(parameters).Sum(error => error * error);
        var start = Enumerable.Range(-6, 16).Select(Start).MinBy(Cost)!;
        return Unfold(LevenbergMarquardt.Minimise(start, Cost, Linearise, damping: 0.01, MostSteps, stop));
    }

    private Func<double, double[]?> Linearise(double[] parameters)
    {
        var errors = Vector<double>.Build.Dense(Errors(parameters));
        Vector<double> Slope(int j)
        {
            double[] nudged = [.. parameters];
            nudged[j] += Nudge;
            return (Vector<double>.Build.Dense(Errors(nudged)) - errors) / Nudge;
        }

        var slopes = Enumerable.Range(0, parameters.Length).Select(Slope).ToArray();
        var normal = Matrix<double>.Build.Dense(slopes.Length, slopes.Length, (i, j) => slopes[i] * slopes[j]);
        var gradient = Vector<double>.Build.Dense(slopes.Length, j => slopes[j] * errors);
        return damping =>
        {
            var step = (normal + Matrix<double>.Build.DenseOfDiagonalVector(damping * normal.Diagonal())).Solve(gradient);
            return step.ForAll(double.IsFinite) ? [.. parameters.Select((value, j) => value - step[j])] : null;
        };
    }

    /// <summary>In standard deviations: of each quarter hour, of each prior, and of each day's change of capacity.</summary>
    private double[] Errors(double[] parameters)
    {
        var (fitted, errors) = (Unfold(parameters), new double[_quarters.Length + Priors.Length + Days]);
        Span<double> ammonium = stackalloc double[_drawn.Tanks + 1];
        Span<double> rates = stackalloc double[_drawn.Tanks];
        ammonium.Clear();

        // The first day runs twice, to fill the tanks.
        for (var step = -LaneRow.PerDay; step < _quarters.Length; step++)
        {
            var row = step < 0 ? step + LaneRow.PerDay : step;
            var (quarter, fit) = (_quarters[row], fitted[row]);
            var reading = fit.Nitrifiers.Advance(ammonium, fit.Layout, quarter.Flows, fit.Load, _oxygen[row], rates);
            errors[row] = quarter.Counts ? Math.Log((1 + reading) / (1 + quarter.Ammonium)) / RowError : 0;
        }

        for (var j = 0; j < Priors.Length; j++)
        {
            errors[_quarters.Length + j] = (parameters[j] - Priors[j].Usual) / Priors[j].Doubt;
        }

        for (var day = 0; day < Days; day++)
        {
            var change = parameters[LogCapacity + day + 1] - parameters[LogCapacity + day];
            errors[_quarters.Length + Priors.Length + day] = change / CapacityDrift;
        }

        return errors;
    }

    // load = a·(sewage + w·rain) + mean(sewage)·(four harmonics of the day)
    private FittedQuarter[] Unfold(double[] parameters)
    {
        var scale = Math.Exp(parameters[LogScale]);
        var ammoniumHalf = Math.Exp(parameters[LogAmmoniumHalf]);
        var size = Math.Exp(parameters[LogSize]);
        var volumes = Array.ConvertAll(_drawn.Volumes, volume => size * volume);
        var layout = new LaneLayout(volumes, size * _drawn.AeratedVolume, _drawn.Probe);
        var unseen = new double[LaneRow.PerDay];
        for (var slot = 0; slot < unseen.Length; slot++)
        {
            for (var j = 0; j < 2 * LaneModel.Harmonics; j++)
            {
                unseen[slot] += _meanLoad * parameters[Daily + j] * LaneModel.Wave(j, slot);
            }
        }

        var fitted = new FittedQuarter[_quarters.Length];
        for (var row = 0; row < fitted.Length; row++)
        {
            var (day, slot) = Math.DivRem(row, LaneRow.PerDay);
            var logCapacity = double.Lerp(parameters[LogCapacity + day], parameters[LogCapacity + day + 1], slot * LaneRow.Days);

            // The probe tells the capacity over the load, so that is what the parameters hold.
            var nitrifiers = new Nitrifiers(Math.Exp(logCapacity + _warmth[row]) * scale / size, _oxygenHalf, ammoniumHalf);
            var load = (scale * (_sewage[row] + (parameters[RainStrength] * _rain[row]))) + unseen[slot];
            fitted[row] = new FittedQuarter(layout, nitrifiers, Math.Max(0, load), scale * _meanLoad);
        }

        return fitted;
    }
}
