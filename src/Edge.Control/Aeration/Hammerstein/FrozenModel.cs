using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>A copy of the learned model that learns no more, with the usual level and spread of its residual.</summary>
internal sealed class FrozenModel(HammersteinModel shape) : IPersistent
{
    private const int BaselineRows = 2 * HammersteinStructure.StepsPerDay;

    /// <summary>mg N/L. The model is no better than this on an unusual day, however quiet its week was.</summary>
    private const double LeastSpread = 0.2;

    private readonly Predictor _predictor = new(shape.Clone());
    private double _baseline;
    private double _squares;
    private int _rows;

    /// <summary>How many residuals its spread rests on.</summary>
    public int Rows => _rows;

    /// <summary>Whether more DO lowers its ammonium. One that has it the other way round has learned the controller, not the plant.</summary>
    public bool IsPlausible => _predictor.Model.Gain < 0;

    public void Freeze(Predictor learned)
    {
        _predictor.CopyFrom(learned);
        (_baseline, _squares, _rows) = (0, 0, 0);
    }

    public void CopyFrom(FrozenModel other)
    {
        _predictor.CopyFrom(other._predictor);
        (_baseline, _squares, _rows) = (other._baseline, other._squares, other._rows);
    }

    /// <returns>r = y − ŷ in free run, mg N/L.</returns>
    public double Advance(Row row)
    {
        var residual = row.Ammonium - _predictor.Next;
        _predictor.Advance(row.Oxygen, row.Load);
        return residual;
    }

    /// <summary>s = (r − m)/σ</summary>
    public double Standardise(double residual) => (residual - _baseline) / Math.Max(LeastSpread, Math.Sqrt(_squares / Math.Max(1, _rows)));

    public void Calibrate(double residual)
    {
        (_squares, _rows) = (_squares + ((residual - _baseline) * (residual - _baseline)), _rows + 1);
        Drift(residual);
    }

    /// <summary>m follows the residual over two days, so that the seasons raise no alarm.</summary>
    public void Drift(double residual) => _baseline += (residual - _baseline) / BaselineRows;

    public void Persist(StateArchive archive)
    {
        archive.Part("predictor", _predictor);
        archive.Value("baseline", ref _baseline);
        archive.Value("squares", ref _squares);
        archive.Value("rows", ref _rows);
    }
}
