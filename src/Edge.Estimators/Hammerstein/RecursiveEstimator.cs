using System.Numerics;
using Edge.Estimators.State;
using static Edge.Estimators.Hammerstein.HammersteinModel;

namespace Edge.Estimators.Hammerstein;

/// <summary>The recursive prediction error method (RPEM). A step allocates nothing.</summary>
public sealed class RecursiveEstimator : IPersistent
{
    // Rows of P are padded with zeros to a whole number of vectors.
    private const int Stride = 16;
    private const int Halvings = 10;
    private const int ProjectionRounds = 8;
    private const double FirstForgetting = 0.95;

    private readonly double[] _covariance = new double[Count * Stride];
    private readonly double[] _direction = new double[Stride];
    private readonly Gradient _gradient;
    private readonly double _forgetting;
    private readonly double _largestTrace;
    private readonly bool _warm;
    private double _youth = 1;
    private long _rows;

    /// <param name="start">The first estimate. It is copied.</param>
    /// <param name="warm">Whether it was fitted to this plant. If not, it is trusted ten times less, and the first ammonium becomes its offset.</param>
    /// <param name="hasLoad">Whether the load's weights are learned.</param>
    /// <param name="forgetting">λ∞: 1 for a record, just under it in service.</param>
    public RecursiveEstimator(HammersteinModel start, bool warm, bool hasLoad, double forgetting)
    {
        Predictor = new Predictor(start.Clone());
        (_gradient, _forgetting, _warm) = (new Gradient(Predictor), forgetting, warm);
        for (var i = 0; i < Count; i++)
        {
            // A variance of zero locks its parameter.
            var variance = i switch { < S => 0.01, LockedSlope => 0, <= C => 1, _ => hasLoad ? 0.1 : 0 };
            _covariance[i * (Stride + 1)] = warm ? 0.1 * variance : variance;
        }

        _largestTrace = Trace;
    }

    /// <summary>
    /// Whether a slope that meets its floor takes back what moved with it. Merely clipped, it leaves those moves standing,
    /// and over weeks of noisy closed-loop data they add up until the model runs away.
    /// </summary>
    public bool ProjectsSlopes { get; init; }

    public Predictor Predictor { get; }

    public HammersteinModel Model => Predictor.Model;

    /// <summary>How many rows it has learned from.</summary>
    public long Rows => _rows;

    internal double Trace
    {
        get
        {
            var trace = 0.0;
            for (var i = 0; i < Count; i++)
            {
                trace += _covariance[i * (Stride + 1)];
            }

            return trace;
        }
    }

    /// <summary>One pass over a record, from a cold start and with no lasting forgetting.</summary>
    public static HammersteinModel Fit(HammersteinRecord record, HammersteinStructure structure)
    {
        var estimator = new RecursiveEstimator(Guess(structure, 0), warm: false, record.Load is not null, forgetting: 1);
        for (var t = 0; t < record.Rows; t++)
        {
            estimator.Step(record.Input[t], record.Output[t], record.LoadAt(t));
        }

        return estimator.Model;
    }

    /// <summary>Takes one row. With an output of NaN the model runs on and learns nothing.</summary>
    /// <returns>What the model predicted for this row before it saw the output.</returns>
    public double Step(double input, double output, double load = 0)
    {
        var measured = double.IsFinite(output);
        if (measured && _rows == 0 && !_warm)
        {
            Model.Theta[C] = output;
        }

        var prediction = Predictor.Next;
        var psi = _gradient.Next();
        if (measured)
        {
            Correct(psi, output - prediction);
        }

        Predictor.Advance(input, load);
        return prediction;
    }

    /// <summary>Doubts the offset by this variance, (mg N/L)², which keeps a slow drift from being blamed on the gain.</summary>
    public void LoosenOffset(double variance) => _covariance[C * (Stride + 1)] += variance;

    public void Persist(StateArchive archive)
    {
        archive.Part("predictor", Predictor);
        archive.Part("gradient", _gradient);
        archive.Values("covariance", _covariance);
        archive.Value("youth", ref _youth);
        archive.Value("rows", ref _rows);
    }

    private void Correct(ReadOnlySpan<double> psi, double error)
    {
        // λ = λ∞ − (λ∞ − 0.95)·0.99ᵗ
        var lambda = _forgetting - ((_forgetting - FirstForgetting) * _youth);
        (_youth, _rows) = (_youth < 1e-18 ? 0 : _youth * 0.99, _rows + 1);

        // k = Pψ, as a sum of rows since P is symmetric.
        var k = _direction;
        for (var j = 0; j < Stride; j += Vector<double>.Count)
        {
            var sum = Vector<double>.Zero;
            for (var i = 0; i < Count; i++)
            {
                sum += new Vector<double>(_covariance, (i * Stride) + j) * psi[i];
            }

            sum.CopyTo(k, j);
        }

        // S = λ + ψᵀk
        double s = lambda, length = 0;
        for (var i = 0; i < Count; i++)
        {
            s += psi[i] * k[i];
            length += k[i] * k[i];
        }

        Move(error / s);

        // P ← (P − kkᵀ/S) / λ. The division is left out when the trace would pass its first value: else P winds up while the input rests.
        var inflation = (Trace - (length / s)) / lambda <= _largestTrace ? 1 / lambda : 1;
        var inverse = 1 / s;
        for (var j = 0; j < Stride; j += Vector<double>.Count)
        {
            var column = new Vector<double>(k, j);
            for (var i = 0; i < Count; i++)
            {
                var at = (i * Stride) + j;
                ((new Vector<double>(_covariance, at) - (column * k[i] * inverse)) * inflation).CopyTo(_covariance, at);
            }
        }
    }

    // θ ← θ + k·ε/S, halved until the poles stay inside.
    private void Move(double size)
    {
        Span<double> trial = stackalloc double[Count];
        for (var attempt = 0; attempt < Halvings; attempt++, size /= 2)
        {
            for (var i = 0; i < Count; i++)
            {
                trial[i] = Model.Theta[i] + (size * _direction[i]);
            }

            if (ProjectsSlopes)
            {
                Project(trial);
            }

            if (Stable(trial[A], trial[A + 1]))
            {
                trial.CopyTo(Model.Theta);
                Model.FloorSlopes();
                return;
            }
        }
    }

    // θ ← θ + Pⱼ·(floor − θⱼ)/Pⱼⱼ for each slope j under the floor. Lifting one can sink another, hence the rounds.
    private void Project(Span<double> theta)
    {
        for (var round = 0; round < ProjectionRounds; round++)
        {
            for (var j = S; j < C; j++)
            {
                var row = _covariance.AsSpan(j * Stride, Count);
                if (theta[j] < LeastSlope && row[j] > 0)
                {
                    var lift = (LeastSlope - theta[j]) / row[j];
                    for (var i = 0; i < Count; i++)
                    {
                        theta[i] += lift * row[i];
                    }
                }
            }
        }
    }
}
