using Edge.Estimators.State;

namespace Edge.Estimators.Biofilter;

/// <summary>How finely a <see cref="BedObserver"/> resolves the bed.</summary>
/// <param name="Modes">How many modes each solute keeps. As many as there are nodes is the full finite-element model.</param>
/// <param name="Lifted">Whether the modes describe the difference from the feed.</param>
public sealed record ObserverDesign(int Modes = 10, bool Lifted = true)
{
    public int Nodes { get; init; } = 51;

    /// <summary>The velocity for which the modes are solved, m/h. They serve at others too.</summary>
    public double Velocity { get; init; } = 4;
}

/// <summary>What a pair of probes reads, g N/m³; NaN for a probe that is absent or unusable.</summary>
/// <param name="Position">The share of the depth from the inlet: above 0, and 1 at the outlet.</param>
public readonly record struct BedProbes(double Position, double Nitrate, double Nitrite);

/// <summary>The distributed Luenberger observer of Torres et al., on finite elements reduced to their slowest modes.</summary>
public sealed class BedObserver : IPersistent
{
    // The gains α, 1/h. The paper also feeds back ∂f/∂S. That cancels the reaction's own damping and drives nitrate negative, so it is left out.
    private const double NitrateGain = 0.85;
    private const double NitriteGain = 100;
    private const double CarbonGain = 3.5;

    private readonly BedModel _model;
    private readonly ModalField[] _fields;
    private readonly double[] _biomass;

    public BedObserver(BedModel model, ObserverDesign design)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(design.Modes, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(design.Modes, design.Nodes);
        var basis = ModalBasis.For(model, design.Nodes, design.Velocity);
        _model = model;
        _fields = [.. Enumerable.Range(0, Solutes.Count).Select(_ => new ModalField(basis, design.Modes, design.Lifted))];
        _biomass = [.. Enumerable.Repeat(BedModel.FullBiomass, design.Nodes)];
    }

    public int Nodes => _biomass.Length;

    public Solutes Outlet => this[Nodes - 1];

    /// <summary>The estimate at a node, floored at zero. Nodes are evenly spaced from inlet to outlet.</summary>
    public Solutes this[int node] => new(Floored(0, node), Floored(1, node), Floored(2, node));

    /// <summary>Starts from straight lines between two waters.</summary>
    public void Reset(Solutes inlet, Solutes outlet)
    {
        for (var solute = 0; solute < Solutes.Count; solute++)
        {
            for (var node = 0; node < Nodes; node++)
            {
                _fields[solute].Values[node] = double.Lerp(inlet[solute], outlet[solute], node / (Nodes - 1.0));
            }

            _fields[solute].Project();
        }
    }

    /// <summary>Takes the biomass (g COD/m³) of equal cells from inlet to outlet. Until then the bed counts as full.</summary>
    public void UseBiomass(ReadOnlySpan<double> cells)
    {
        for (var node = 0; node < Nodes; node++)
        {
            _biomass[node] = Interpolate(cells, Math.Clamp(node * cells.Length / (Nodes - 1.0) - 0.5, 0, cells.Length - 1));
        }
    }

    /// <param name="probes">In order from the inlet. Their readings are held over the span; with none the model runs alone.</param>
    public void Advance(double hours, BedFeed feed, BedFit fit, ReadOnlySpan<BedProbes> probes)
    {
        var kinetics = new Kinetics(_model, fit);
        var (w, roughness) = (feed.Velocity / _model.Porosity, _fields[0].Roughness);
        for (var solute = 0; solute < Solutes.Count; solute++)
        {
            _fields[solute].SetFeed(feed.Solutes[solute]);
        }

        // Heun is stable up to dt·rate = 2 for decay, but only for a short way along the imaginary axis, so transport counts double.
        var fastest = _model.Dispersion * roughness + 2 * w * Math.Sqrt(roughness) + kinetics.Stiffness + NitriteGain;
        var steps = (int)Math.Ceiling(hours * fastest / 1.5);
        for (var stage = 0; stage < 2 * steps; stage++)
        {
            React(kinetics);
            Correct(0, NitrateGain, probes);
            Correct(1, NitriteGain, probes);
            foreach (var field in _fields)
            {
                field.Stage(hours / steps, _model.Dispersion, w, first: stage % 2 == 0);
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("nitrate", _fields[0]);
        archive.Part("nitrite", _fields[1]);
        archive.Part("carbon", _fields[2]);
        archive.Values("biomass", _biomass);
    }

    /// <summary>The estimate as the modes give it, which a short series can take below zero.</summary>
    internal ReadOnlySpan<double> Raw(int solute) => _fields[solute].Values;

    private static double Interpolate(ReadOnlySpan<double> values, double index)
    {
        var left = Math.Min((int)index, values.Length - 2);
        return double.Lerp(values[left], values[left + 1], index - left);
    }

    private double Floored(int solute, int node) => Math.Max(0, _fields[solute].Values[node]);

    private void React(in Kinetics kinetics)
    {
        for (var node = 0; node < Nodes; node++)
        {
            (_fields[0].Source[node], _fields[1].Source[node], _fields[2].Source[node]) = kinetics.React(this[node], _biomass[node], out _);
        }
    }

    // f ← f − α·E(z). E is the broken line through the residuals (estimate − reading): zero at the inlet, level after the last probe.
    private void Correct(int solute, double gain, ReadOnlySpan<BedProbes> probes)
    {
        var (field, node, from, before) = (_fields[solute], 0, 0.0, 0.0);
        foreach (var probe in probes)
        {
            var to = probe.Position * (Nodes - 1);
            var residual = Interpolate(field.Values, to) - (solute == 0 ? probe.Nitrate : probe.Nitrite);
            if (double.IsNaN(residual))
            {
                continue;
            }

            for (var slope = (residual - before) / (to - from); node <= to; node++)
            {
                Pull(before + slope * (node - from));
            }

            (from, before) = (to, residual);
        }

        for (; node < Nodes; node++)
        {
            Pull(before);
        }

        void Pull(double residual)
        {
            field.Source[node] -= gain * residual;
            _fields[2].Source[node] -= CarbonGain * residual;
        }
    }
}
