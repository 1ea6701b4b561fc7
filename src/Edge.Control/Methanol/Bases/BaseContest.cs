using Edge.Control.Methanol.Feedback;
using Edge.Control.Methanol.Readings;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Bases;

/// <summary>
/// Finds out whether the predictive dose does better than the learned base. Each runs in shadow with a trim of its own, on the
/// error that it would have had: the measured one, moved by how far its dose was from the applied one.
/// </summary>
internal sealed class BaseContest(MethanolTuning tuning, Response response) : IPersistent
{
    private const int Plain = 0, Model = 1;

    private const double MemoryHours = 24;

    // To take over, the model must have had this share of the other's mean square, or less, over at least this long.
    private const double Lead = 0.95;
    private const double LeastHours = 1;

    // Mean squares that differ by less than this, in (mg N/L)², are a draw.
    private const double Draw = 2e-4;

    // Near the ceiling the outlet hardly answers the dose, and what another dose would have done cannot be told. This is a share of the time.
    private const double MostCapped = 0.05;

    private readonly Transit _transit = new(2);
    private readonly double[] _doses = new double[2];
    private readonly double[] _trims = new double[2];
    private SlowMean _plain = new(MemoryHours);
    private SlowMean _model = new(MemoryHours);
    private double _capped;
    private bool _running;
    private bool _modelLeads;

    public bool ModelLeads => _modelLeads && _capped < MostCapped;

    /// <summary>The RMS error that the predictive dose has or would have, over that of the learned base.</summary>
    public double Ratio => _plain.Hours > 0 ? Math.Sqrt((_model.Value + Draw) / (_plain.Value + Draw)) : double.NaN;

    /// <summary>The trim that a base has needed in shadow, g COD/m³; null while there is no contest.</summary>
    public double? TrimOf(bool predictive) => _running ? _trims[predictive ? Model : Plain] : null;

    /// <summary>The model proposes nothing for now. What it has shown so far stands.</summary>
    public void Pause() => _running = false;

    /// <param name="sample">The present one.</param>
    /// <param name="bases">The learned and the predictive one, g COD/m³.</param>
    /// <param name="shares">The share of its gain that feedback has over each.</param>
    /// <param name="ceiling">g COD/m³.</param>
    public void Observe(in DoseSample sample, ReadOnlySpan<double> bases, ReadOnlySpan<double> shares, double ceiling)
    {
        if (!double.IsFinite(sample.Applied))
        {
            return;
        }

        if (!_running)
        {
            (_doses[Plain], _doses[Model], _running) = (sample.Applied, sample.Applied, true);
            (_trims[Plain], _trims[Model]) = (sample.Applied - bases[Plain], 0);
        }

        _transit.Advance([sample.Applied - _doses[Plain], sample.Applied - _doses[Model]], sample.Hours, response.Delay);
        Span<double> errors = [sample.Error + response.Gain * _transit.Out[Plain], sample.Error + response.Gain * _transit.Out[Model]];
        for (var i = 0; i < errors.Length; i++)
        {
            var stopped = double.IsNaN(errors[i]) || (errors[i] > 0 ? _doses[i] >= ceiling : _doses[i] <= 0);
            _trims[i] += stopped ? 0 : shares[i] * tuning.IntegralAction * errors[i] * sample.Hours;
            _doses[i] = Math.Clamp(bases[i] + _trims[i], 0, ceiling);
        }

        _capped += (1 - Math.Exp(-sample.Hours / MemoryHours)) * ((sample.AtCeiling ? 1 : 0) - _capped);
        if (sample.Teaches)
        {
            _plain.Add(errors[Plain] * errors[Plain], sample.Hours);
            _model.Add(errors[Model] * errors[Model], sample.Hours);
            _modelLeads = _modelLeads ? _model.Value <= _plain.Value + 2 * Draw : _plain.Hours >= LeastHours && _model.Value <= Lead * _plain.Value + Draw;
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("transit", _transit);
        archive.Values("doses", _doses);
        archive.Values("trims", _trims);
        _plain.Persist(archive, "plain");
        _model.Persist(archive, "model");
        archive.Value("capped", ref _capped);
        archive.Value("running", ref _running);
        archive.Value("modelLeads", ref _modelLeads);
    }
}
