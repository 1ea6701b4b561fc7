using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>What the gate last decided.</summary>
internal enum Ruling
{
    TooEarly,
    SwitchedOff,
    NoFlow,
    NoDither,
    Fault,
    WrongSign,
    ImplausibleGain,
    Unsettled,
    PoorPrediction,
    Unstable,
    Adopted,
}

/// <summary>Decides once a day whether control may use the learned model.</summary>
internal sealed class AdoptionGate(AerationTuning tuning, PopovTest popov, bool hasFlow, Commissioning? commissioned) : IPersistent
{
    private const int DaysOfLearning = 5;
    private const int DaysOfDitherForAFirstModel = 10;

    // For a first model: mg N/L less for each mg/L of DO, and how far five daily gains may differ.
    private const double LeastGain = 0.2, GreatestGain = 10, Agreement = 1.25;

    private readonly double[] _dailyGains = [double.NaN, double.NaN, double.NaN, double.NaN, double.NaN];
    private double _firstGain = commissioned?.Model.Gain ?? double.NaN;
    private double _gain = commissioned?.Model.Gain ?? double.NaN;
    private double _margin = commissioned?.Margin ?? double.NaN;
    private int _version;
    private Ruling _ruling = !tuning.Adapt ? Ruling.SwitchedOff : !hasFlow ? Ruling.NoFlow : Ruling.TooEarly;

    /// <summary>The gain of the model that control uses; NaN while it has none.</summary>
    public double Gain => _gain;

    /// <summary>That model's Popov margin.</summary>
    public double Margin => _margin;

    public int Version => _version;

    public Ruling Ruling => _ruling;

    public string Explanation => _ruling switch
    {
        Ruling.TooEarly => "The learned model is too young to be adopted.",
        Ruling.SwitchedOff => "No learned model is adopted, since Adapt is off.",
        Ruling.NoFlow => "No learned model is adopted without a WaterFlow input: it may show the controller, not the plant.",
        Ruling.NoDither => $"A first model is adopted only after {DaysOfDitherForAFirstModel} days of control with Dither on: until then it may show the controller, not the plant.",
        Ruling.Fault => "No model is adopted while the ammonium departs from its model.",
        Ruling.WrongSign => "The learned model was refused: it says that more oxygen gives more ammonium.",
        Ruling.ImplausibleGain => "The learned model was refused: its gain is outside the plausible band.",
        Ruling.Unsettled => "The learned model was refused: its gain has not settled.",
        Ruling.PoorPrediction => "The learned model was refused: it predicts the ammonium poorly.",
        Ruling.Unstable => "The learned model was refused: it fails the Popov test with this tuning.",
        _ => "The learned model was adopted at the last daily check.",
    };

    /// <returns>Whether control is to adopt the model.</returns>
    public bool Judge(HammersteinModel model, Evidence evidence)
    {
        Array.Copy(_dailyGains, 0, _dailyGains, 1, _dailyGains.Length - 1);
        _dailyGains[0] = model.Gain;

        // A first model that was poor must not bar its betters: without a commissioned one, a gain outside the band faces the first model's test.
        var first = commissioned is null && !InBand(model.Gain);
        var objection = Objection(model.Gain, first, evidence);
        var margin = objection is null ? popov.Margin(model) : double.NaN;
        _ruling = objection ?? (margin > 0 ? Ruling.Adopted : Ruling.Unstable);
        if (_ruling == Ruling.Adopted)
        {
            (_gain, _margin, _version) = (model.Gain, margin, _version + 1);
            _firstGain = first ? _gain : _firstGain;
        }

        return _ruling == Ruling.Adopted;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("dailyGains", _dailyGains);
        archive.Value("firstGain", ref _firstGain);
        archive.Value("gain", ref _gain);
        archive.Value("margin", ref _margin);
        archive.Value("version", ref _version);
        archive.Choice("ruling", ref _ruling);
    }

    private Ruling? Objection(double gain, bool first, Evidence evidence)
    {
        var plausible = first ? -gain is >= LeastGain and <= GreatestGain : InBand(gain);
        return !tuning.Adapt ? Ruling.SwitchedOff
            : !hasFlow ? Ruling.NoFlow
            : evidence.Days < DaysOfLearning ? Ruling.TooEarly
            : first && evidence.DitheredDays < DaysOfDitherForAFirstModel ? Ruling.NoDither
            : evidence.Fault ? Ruling.Fault
            : !(gain < 0) ? Ruling.WrongSign
            : !plausible ? Ruling.ImplausibleGain
            : first && !Settled(gain) ? Ruling.Unsettled
            : !evidence.Predicts ? Ruling.PoorPrediction
            : null;
    }

    private bool InBand(double gain) => gain / _firstGain >= 1 / tuning.GainBand && gain / _firstGain <= tuning.GainBand;

    private bool Settled(double gain) => Array.TrueForAll(_dailyGains, earlier => gain / earlier is >= 1 / Agreement and <= Agreement);
}

/// <param name="Days">Of rows that the model has learned from.</param>
/// <param name="DitheredDays">Of those, while the plant followed a dithered setpoint.</param>
/// <param name="Predicts">Whether the model has lately explained most of the ammonium's variance.</param>
/// <param name="Fault">Whether the fault alarm stands.</param>
internal readonly record struct Evidence(double Days, double DitheredDays, bool Predicts, bool Fault);
