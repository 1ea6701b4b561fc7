using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;
using static Edge.Estimators.Hammerstein.HammersteinStructure;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>Runs the RPEM in service, and keeps the score that says whether its predictions are worth anything.</summary>
internal sealed class ModelLearner(HammersteinModel start, bool warm, bool hasLoad) : IPersistent
{
    private const double Forgetting = 0.999;

    /// <summary>(mg N/L)² a day.</summary>
    private const double OffsetDrift = 0.1;

    private const int ScoreRows = 2 * StepsPerDay;

    private readonly RecursiveEstimator _estimator = new(start, warm, hasLoad, Forgetting) { ProjectsSlopes = true };
    private long _ditheredRows;
    private int _blindRows;
    private double _mean;
    private double _variance;
    private double _squaredError;
    private double _lastError;

    public Predictor Predictor => _estimator.Predictor;

    public HammersteinModel Model => _estimator.Model;

    public bool HasModel => warm || _estimator.Rows > 0;

    /// <summary>The ammonium in the row under way, mg N/L.</summary>
    public double Prediction => HasModel ? Math.Max(0, Predictor.Next) : double.NaN;

    /// <summary>The prediction, shifted to meet the probe's last row; NaN when the model has not earned that trust.</summary>
    public double StandIn => Predicts && Model.Gain < 0 && _blindRows == 0 ? Math.Max(0, Predictor.Next + _lastError) : double.NaN;

    /// <summary>Whether the latest row completed another day of learning.</summary>
    public bool DayEnded { get; private set; }

    // The model's error is under half the ammonium's variance.
    private bool Predicts => _estimator.Rows >= ScoreRows && _squaredError < _variance / 2;

    public Evidence Evidence(bool fault) => new((double)_estimator.Rows / StepsPerDay, (double)_ditheredRows / StepsPerDay, Predicts, fault);

    /// <returns>The row, without its ammonium if that still answers inputs that were not seen.</returns>
    public Row Learn(Row row, bool dithered)
    {
        var unseen = double.IsNaN(row.Oxygen) || double.IsNaN(row.Load);
        _blindRows = unseen ? Math.Min(_blindRows + 1, LongestLag) : Math.Max(0, _blindRows - 1);
        row = _blindRows > 4 || (unseen && _estimator.Rows == 0) ? row with { Ammonium = double.NaN } : row;
        var error = row.Ammonium - _estimator.Step(row.Oxygen, row.Ammonium, row.Load);
        DayEnded = !double.IsNaN(error) && _estimator.Rows % StepsPerDay == 0;
        if (!double.IsNaN(error))
        {
            var weight = 1.0 / Math.Min(_estimator.Rows, ScoreRows);
            _mean += weight * (row.Ammonium - _mean);
            _variance += weight * (((row.Ammonium - _mean) * (row.Ammonium - _mean)) - _variance);
            _squaredError += weight * ((error * error) - _squaredError);
            (_lastError, _ditheredRows) = (error, _ditheredRows + (dithered ? 1 : 0));
        }

        if (DayEnded)
        {
            _estimator.LoosenOffset(OffsetDrift);
        }

        return row;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("estimator", _estimator);
        archive.Value("ditheredRows", ref _ditheredRows);
        archive.Value("blindRows", ref _blindRows);
        archive.Value("mean", ref _mean);
        archive.Value("variance", ref _variance);
        archive.Value("squaredError", ref _squaredError);
        archive.Value("lastError", ref _lastError);
    }
}
