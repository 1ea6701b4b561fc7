using Edge.Estimators.State;
using static Edge.Estimators.Hammerstein.HammersteinModel;

namespace Edge.Estimators.Hammerstein;

/// <summary>ψ = ∂ŷ/∂θ along a predictor's run, followed by the entries for any movable grid points.</summary>
internal sealed class Gradient(Predictor predictor, params int[] gridPoints) : IPersistent
{
    private double[] _psi = new double[Count + gridPoints.Length];
    private double[] _previous = new double[Count + gridPoints.Length];
    private double[] _earlier = new double[Count + gridPoints.Length];

    /// <summary>Call once for each row, before the predictor advances.</summary>
    public ReadOnlySpan<double> Next()
    {
        (_psi, _previous, _earlier) = (_earlier, _psi, _previous);
        predictor.Regressor(_psi);
        for (var k = 0; k < gridPoints.Length; k++)
        {
            _psi[Count + k] = predictor.GridRegressor(gridPoints[k]);
        }

        // ψ(t) = φ(t) − a₁ψ(t−1) − a₂ψ(t−2), but 1 for the offset, which bypasses the filter.
        var (a1, a2) = (predictor.Model.Theta[A], predictor.Model.Theta[A + 1]);
        for (var i = 0; i < _psi.Length; i++)
        {
            _psi[i] -= (a1 * _previous[i]) + (a2 * _earlier[i]);
        }

        _psi[C] = 1;
        return _psi;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("psi", _psi);
        archive.Values("previous", _previous);
    }
}
