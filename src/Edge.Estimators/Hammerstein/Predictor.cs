using Edge.Estimators.State;
using static Edge.Estimators.Hammerstein.HammersteinModel;
using static Edge.Estimators.Hammerstein.HammersteinStructure;

namespace Edge.Estimators.Hammerstein;

/// <summary>Runs a model one row at a time, from rest at the grid's middle. The model's parameters may change between rows.</summary>
public sealed class Predictor : IPersistent
{
    // A power of two above the longest lag, so that a mask wraps the index.
    private const int Memory = 64;

    private readonly double[] _inputs = new double[Memory];
    private readonly double[] _loads = new double[Memory];

    // F(u(t−n)) and F(u(t−n−1)) for the coming row.
    private readonly double[] _basis = new double[Segments];
    private readonly double[] _earlierBasis = new double[Segments];
    private int _row;
    private double _x1;
    private double _x2;

    public Predictor(HammersteinModel model)
    {
        Model = model;
        Array.Fill(_inputs, model.Structure.Grid[Anchor]);
    }

    public HammersteinModel Model { get; }

    /// <summary>ŷ for the coming row, mg N/L.</summary>
    public double Next => Model.Theta[C] + State();

    /// <summary>Ends the row. An input or load that is NaN keeps its last value.</summary>
    public void Advance(double input, double load)
    {
        (_x1, _x2) = (State(), _x1);
        _inputs[_row] = double.IsFinite(input) ? input : Input(1);
        _loads[_row] = double.IsFinite(load) ? load : Load(1);
        _row = (_row + 1) & (Memory - 1);
        _basis.CopyTo(_earlierBasis.AsSpan());
        Model.Structure.Basis(Input(Model.Structure.Delay), _basis);
    }

    /// <summary>Takes the parameters and the memory of a predictor of the same structure.</summary>
    public void CopyFrom(Predictor other)
    {
        Model.CopyFrom(other.Model);
        other._inputs.CopyTo(_inputs, 0);
        other._loads.CopyTo(_loads, 0);
        (_row, _x1, _x2) = (other._row, other._x1, other._x2);
        RebuildBasis();
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("model", Model);
        archive.Values("inputs", _inputs);
        archive.Values("loads", _loads);
        archive.Value("row", ref _row);
        archive.Value("x1", ref _x1);
        archive.Value("x2", ref _x2);
        _row &= Memory - 1;
        RebuildBasis();
    }

    /// <summary>φ = ∂x(t)/∂θ with the past of x held. Its entry for the offset is 0.</summary>
    internal void Regressor(Span<double> phi)
    {
        var theta = Model.Theta;
        (phi[A], phi[A + 1], phi[C]) = (-_x1, -_x2, 0);
        (phi[B], phi[B + 1]) = (Model.Nonlinearity(_basis), Model.Nonlinearity(_earlierBasis));
        for (var j = 0; j < Segments; j++)
        {
            phi[S + j] = (theta[B] * _basis[j]) + (theta[B + 1] * _earlierBasis[j]);
        }

        for (var k = 0; k < Taps; k++)
        {
            phi[D + k] = Load(Model.Structure.LoadTaps[k]);
        }
    }

    /// <summary>The same for a grid point: ∂f/∂gₖ = (sₖ₋₁ − sₖ)·([u > gₖ] − [anchor > gₖ]), scaled.</summary>
    internal double GridRegressor(int point)
    {
        var (theta, structure) = (Model.Theta, Model.Structure);
        double Beyond(int lag) => (Input(lag) > structure.Grid[point] ? 1 : 0) - (Anchor > point ? 1 : 0);
        return structure.Scale * (theta[S + point - 1] - theta[S + point]) * ((theta[B] * Beyond(structure.Delay)) + (theta[B + 1] * Beyond(structure.Delay + 1)));
    }

    private double State()
    {
        var theta = Model.Theta;
        var x = (-theta[A] * _x1) - (theta[A + 1] * _x2) + (theta[B] * Model.Nonlinearity(_basis)) + (theta[B + 1] * Model.Nonlinearity(_earlierBasis));
        for (var k = 0; k < Taps; k++)
        {
            x += theta[D + k] * Load(Model.Structure.LoadTaps[k]);
        }

        return x;
    }

    private void RebuildBasis()
    {
        Model.Structure.Basis(Input(Model.Structure.Delay), _basis);
        Model.Structure.Basis(Input(Model.Structure.Delay + 1), _earlierBasis);
    }

    private double Input(int lag) => _inputs[(_row - lag) & (Memory - 1)];

    private double Load(int lag) => _loads[(_row - lag) & (Memory - 1)];
}
