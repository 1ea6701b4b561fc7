using Edge.Estimators.Forecast;
using Edge.Estimators.State;

namespace Edge.Estimators.VirtualAmmonium;

/// <summary>All that the real probe has taught up to some moment. Errors are in z, the root of the ammonium.</summary>
internal sealed class Lesson(int size) : IPersistent
{
    private readonly RecursiveRidge _fit = new(new double[size], AirRow.Forgetting) { Shrinkage = 0.001 };
    private readonly double[] _coefficients = new double[size];

    // Forgotten sums of the squared errors of two older lessons, and of their weights.
    private double _squares;
    private double _witnessSquares;
    private double _weight;
    private long _rows;

    /// <summary>The quarter hours that it rests on.</summary>
    public long Rows => _rows;

    /// <summary>σ: the RMS error of a model that is one to two days old.</summary>
    public double Spread => Math.Sqrt(_squares / _weight);

    /// <summary>s: the RMS error of a model that is three to four days old.</summary>
    public double WitnessSpread => Math.Sqrt(_witnessSquares / _weight);

    /// <summary>θᵀφ.</summary>
    public double Predict(ReadOnlySpan<double> regressors)
    {
        var sum = 0.0;
        for (var i = 0; i < regressors.Length; i++)
        {
            sum += _coefficients[i] * regressors[i];
        }

        return sum;
    }

    public void Learn(ReadOnlySpan<double> regressors, double root)
    {
        _fit.Learn(regressors, root, weight: 1);
        _fit.Solve(_coefficients);
        _rows++;
    }

    public void Score(double error, double witnessError)
    {
        _squares = (AirRow.Forgetting * _squares) + (error * error);
        _witnessSquares = (AirRow.Forgetting * _witnessSquares) + (witnessError * witnessError);
        _weight = (AirRow.Forgetting * _weight) + 1;
    }

    public void CopyFrom(Lesson other)
    {
        _fit.CopyFrom(other._fit);
        other._coefficients.CopyTo(_coefficients, 0);
        _squares = other._squares;
        _witnessSquares = other._witnessSquares;
        _weight = other._weight;
        _rows = other._rows;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("fit", _fit);
        archive.Value("squares", ref _squares);
        archive.Value("witnessSquares", ref _witnessSquares);
        archive.Value("weight", ref _weight);
        archive.Value("rows", ref _rows);
        if (archive.IsRestoring)
        {
            _fit.Solve(_coefficients);
        }
    }
}
