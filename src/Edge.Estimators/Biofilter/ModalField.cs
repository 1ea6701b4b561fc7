using System.Numerics;
using Edge.Estimators.State;

namespace Edge.Estimators.Biofilter;

/// <summary>
/// One solute along the bed, as its first few modes. Plain, c = Φ·q. Lifted, c = c_in + Φ·q: every mode obeys the inlet
/// condition of a feed of zero, so what is left after taking out the feed needs far fewer of them.
/// </summary>
internal sealed class ModalField(ModalBasis basis, int modes, bool lifted) : IPersistent
{
    private readonly double[] _q = new double[modes];
    private readonly double[] _start = new double[modes];
    private readonly double[] _rate = new double[modes];
    private double _feed;

    /// <summary>g/m³ at each node. A truncated series can dip below zero.</summary>
    public double[] Values { get; } = new double[basis.Shapes.Length];

    /// <summary>Reaction plus correction at each node, g/m³/h. The caller fills it before each stage.</summary>
    public double[] Source { get; } = new double[basis.Shapes.Length];

    /// <summary>The square of the finest mode's wave number, 1/m².</summary>
    public double Roughness => basis.Dispersion[modes - 1][modes - 1];

    private double Lift => lifted ? _feed : 0;

    /// <summary>Takes the nearest profile to <see cref="Values"/> that the modes can form.</summary>
    public void Project()
    {
        for (var i = 0; i < modes; i++)
        {
            _q[i] = Dot(basis.Projection[i], Values) - Lift * basis.Constant[i];
        }

        Expand();
    }

    public void SetFeed(double feed)
    {
        // q ← q − Δ·ΦᵀM·1, so that the water in the bed does not jump with the feed.
        for (var i = 0; lifted && i < modes; i++)
        {
            _q[i] -= (feed - _feed) * basis.Constant[i];
        }

        _feed = feed;
        Expand();
    }

    /// <summary>One of the two stages of a Heun step.</summary>
    public void Stage(double dt, double dispersion, double poreVelocity, bool first)
    {
        // dq/dt = −(D·ΦᵀKΦ + w·Φᵀ(u₀u₀ᵀ + T)Φ)·q + w·(c_in − lift)·Φᵀu₀ + ΦᵀM·f
        for (var i = 0; i < modes; i++)
        {
            _rate[i] = Dot(basis.Projection[i], Source) - dispersion * Dot(basis.Dispersion[i], _q)
                + poreVelocity * ((_feed - Lift) * basis.Shapes[i][0] - Dot(basis.Transport[i], _q));
        }

        for (var i = 0; i < modes; i++)
        {
            var next = _q[i] + dt * _rate[i];
            (_start[i], _q[i]) = (_q[i], first ? next : (_start[i] + next) / 2);
        }

        Expand();
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("modes", _q);
        archive.Value("feed", ref _feed);
        Expand();
    }

    // Four running sums in a fixed order: fast, and the same to the last bit on every machine.
    private static double Dot(ReadOnlySpan<double> row, ReadOnlySpan<double> x)
    {
        double a = 0, b = 0, c = 0, d = 0;
        for (; x.Length >= 4 && row.Length >= 4; x = x[4..], row = row[4..])
        {
            (a, b, c, d) = (a + row[0] * x[0], b + row[1] * x[1], c + row[2] * x[2], d + row[3] * x[3]);
        }

        for (var i = 0; i < x.Length; i++)
        {
            a += row[i] * x[i];
        }

        return a + b + c + d;
    }

    private void Expand()
    {
        var values = Values;
        Array.Fill(values, Lift);
        for (var mode = 0; mode < modes; mode++)
        {
            var (shape, q, node) = (basis.Shapes[mode], _q[mode], 0);
            for (; node <= values.Length - Vector<double>.Count; node += Vector<double>.Count)
            {
                (new Vector<double>(values, node) + q * new Vector<double>(shape, node)).CopyTo(values, node);
            }

            for (; node < values.Length; node++)
            {
                values[node] += q * shape[node];
            }
        }
    }
}
