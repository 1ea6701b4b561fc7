using System.Numerics;
using Edge.Estimators.State;

namespace Edge.Estimators.Biofilter;

/// <summary>The bed as equal finite volumes with central fluxes, advanced by Heun steps. No value can go below zero.</summary>
internal sealed class VolumeBed : IPersistent
{
    private const int BiomassRow = 3;

    private readonly BedModel _model;
    private readonly int _stride;

    // Four rows: nitrate, nitrite, carbon, biomass. A row is the feed, the cells, then zeros up to a whole number of vectors and one more.
    private readonly double[] _state;
    private readonly double[] _stage;

    // For each cell, the rate of exchange with its upstream and its downstream neighbour, 1/h.
    private readonly double[] _upstream;
    private readonly double[] _downstream;

    public VolumeBed(BedModel model, int cells)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(cells, 2);
        (_model, Cells) = (model, cells);

        // Padded for the widest vector of any machine, so that a saved state has one length everywhere.
        _stride = (cells + 7) / 8 * 8 + 2;
        (_state, _stage) = (new double[4 * _stride], new double[4 * _stride]);
        (_upstream, _downstream) = (new double[_stride], new double[_stride]);
        Row(BiomassRow).Fill(BedModel.FullBiomass);
    }

    public int Cells { get; }

    public Solutes Outlet => this[Cells - 1];

    /// <summary>g COD/m³ in each cell.</summary>
    public ReadOnlySpan<double> Biomass => Row(BiomassRow);

    public Solutes this[int cell] => new(Row(0)[cell], Row(1)[cell], Row(2)[cell]);

    public void Fill(Solutes water)
    {
        for (var solute = 0; solute < Solutes.Count; solute++)
        {
            Row(solute).Fill(water[solute]);
        }
    }

    /// <summary>A backwash takes biomass, and leaves the bed full of treated water.</summary>
    public void Wash()
    {
        Fill(Outlet);
        foreach (ref var biomass in Row(BiomassRow))
        {
            biomass *= _model.WashRetention;
        }
    }

    public void CopyFrom(VolumeBed other) => other._state.CopyTo(_state, 0);

    /// <summary>x ← x + weight·(a − b), kept within what is physical. Either may be this bed.</summary>
    public void Shift(double weight, VolumeBed a, VolumeBed b)
    {
        for (var i = 0; i < _state.Length; i++)
        {
            var shifted = _state[i] + weight * (a._state[i] - b._state[i]);
            _state[i] = shifted < 0 ? 0 : i >= BiomassRow * _stride && shifted > BedModel.FullBiomass ? BedModel.FullBiomass : shifted;
        }
    }

    public void Advance(double hours, BedFeed feed, BedFit fit)
    {
        var kinetics = new Kinetics(_model, fit);
        var steps = Prepare(hours, feed, kinetics);
        for (var step = 0; step < steps; step++)
        {
            // p = x + dt·f(x), then x ← (x + p + dt·f(p))/2
            Stage(kinetics, hours / steps, _state, _stage, 1);
            Stage(kinetics, hours / steps, _stage, _state, 0.5);
        }
    }

    /// <summary><see cref="Advance"/> one cell at a time: the form to read, and to measure the vectors against.</summary>
    public void AdvanceScalar(double hours, BedFeed feed, BedFit fit)
    {
        var kinetics = new Kinetics(_model, fit);
        var steps = Prepare(hours, feed, kinetics);
        for (var step = 0; step < steps; step++)
        {
            ScalarStage(kinetics, hours / steps, _state, _stage, 1);
            ScalarStage(kinetics, hours / steps, _stage, _state, 0.5);
        }
    }

    public void Persist(StateArchive archive) => archive.Values("state", _state);

    private Span<double> Row(int row) => _state.AsSpan(row * _stride + 1, Cells);

    /// <returns>The number of steps under which no Euler stage takes more from a cell than it holds.</returns>
    private int Prepare(double hours, BedFeed feed, in Kinetics kinetics)
    {
        // De = max(D, w·h/2) keeps the downstream rate from going negative.
        var (h, w) = (_model.Depth / Cells, feed.Velocity / _model.Porosity);
        var mixing = Math.Max(_model.Dispersion, w * h / 2) / (h * h);
        _upstream.AsSpan(1, Cells).Fill(mixing + w / (2 * h));
        _downstream.AsSpan(1, Cells - 1).Fill(Math.Max(0, mixing - w / (2 * h)));

        // The flux that enters is the flux that is fed, w·c_in; none disperses across the outlet.
        _upstream[1] = w / h;
        for (var solute = 0; solute < Solutes.Count; solute++)
        {
            _state[solute * _stride] = _stage[solute * _stride] = feed.Solutes[solute];
        }

        return (int)Math.Ceiling(hours * (2 * mixing + kinetics.Stiffness));
    }

    // to = (1 − share)·x + share·(from + dt·f(from))
    private void ScalarStage(in Kinetics kinetics, double dt, double[] from, double[] to, double share)
    {
        for (var i = 1; i <= Cells; i++)
        {
            var x = BiomassRow * _stride + i;
            var reaction = kinetics.React(new Solutes(from[i], from[_stride + i], from[2 * _stride + i]), from[x], out var growth);
            for (var solute = 0; solute < Solutes.Count; solute++)
            {
                // dc/dt = lo·(cᵢ₋₁ − cᵢ) + up·(cᵢ₊₁ − cᵢ) + reaction
                var at = solute * _stride + i;
                var rate = _upstream[i] * (from[at - 1] - from[at]) + _downstream[i] * (from[at + 1] - from[at]) + reaction[solute];
                to[at] = (1 - share) * _state[at] + share * (from[at] + dt * rate);
            }

            // dX/dt = (r₁ + r₂)·(1 − X/Xmax)
            to[x] = (1 - share) * _state[x] + share * (from[x] + dt * growth * (1 - from[x] * (1 / BedModel.FullBiomass)));
        }
    }

    // The same, a vector of cells at a time. Padding has no biomass and no exchange, so it stays zero, and it keeps every load within its row.
    private void Stage(in Kinetics k, double dt, double[] from, double[] to, double share)
    {
        ref var source = ref from[0];
        ref var start = ref _state[0];
        ref var target = ref to[0];
        ref var upstream = ref _upstream[0];
        ref var downstream = ref _downstream[0];
        var (stride, cells) = ((nuint)_stride, (nuint)Cells);
        Vector<double> keep = new(1 - share), take = new(share), step = new(dt);
        for (nuint i = 1; i <= cells; i += (nuint)Vector<double>.Count)
        {
            nuint i2 = i + stride, ic = i2 + stride, ix = ic + stride;
            Vector<double> s1 = Vector.LoadUnsafe(ref source, i), s2 = Vector.LoadUnsafe(ref source, i2);
            Vector<double> c = Vector.LoadUnsafe(ref source, ic), x = Vector.LoadUnsafe(ref source, ix);

            // The three Monod terms share one division, the slowest operation here.
            Vector<double> d1 = s1 + new Vector<double>(k.K1), d2 = s2 + new Vector<double>(k.K2);
            var fed = x * c / (d1 * d2 * (c + new Vector<double>(k.KC)));
            Vector<double> r1 = fed * (k.Rate1 * s1 * d2), r2 = fed * (k.Rate2 * s2 * d1);

            Vector<double> lo = Vector.LoadUnsafe(ref upstream, i), up = Vector.LoadUnsafe(ref downstream, i);
            var f1 = lo * (Vector.LoadUnsafe(ref source, i - 1) - s1) + up * (Vector.LoadUnsafe(ref source, i + 1) - s1) - k.A1 * r1;
            var f2 = lo * (Vector.LoadUnsafe(ref source, i2 - 1) - s2) + up * (Vector.LoadUnsafe(ref source, i2 + 1) - s2) + (k.A1 * r1 - k.A2 * r2);
            var fc = lo * (Vector.LoadUnsafe(ref source, ic - 1) - c) + up * (Vector.LoadUnsafe(ref source, ic + 1) - c) - (k.B1 * r1 + k.B2 * r2);
            var fx = (r1 + r2) * (Vector<double>.One - x * (1 / BedModel.FullBiomass));

            (keep * Vector.LoadUnsafe(ref start, i) + take * (s1 + step * f1)).StoreUnsafe(ref target, i);
            (keep * Vector.LoadUnsafe(ref start, i2) + take * (s2 + step * f2)).StoreUnsafe(ref target, i2);
            (keep * Vector.LoadUnsafe(ref start, ic) + take * (c + step * fc)).StoreUnsafe(ref target, ic);
            (keep * Vector.LoadUnsafe(ref start, ix) + take * (x + step * fx)).StoreUnsafe(ref target, ix);
        }
    }
}
