using Edge.Control.Laws;
using Edge.Control.Methanol.Readings;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Feedback;

/// <summary>How the controlled value answers the dose, as far as that is known with no tuning, and the feedback that this allows.</summary>
internal sealed class Response(MethanolTuning tuning, ControlledValue held) : IPersistent
{
    // Through a usual bed and a probe's lag.
    private const double UsualDelayHours = 0.3;

    // The share of a change of NOx that is nitrite, near the target of a usual filter.
    private const double NitriteShare = 0.55;

    private const double CautionStep = 1.4;
    private const double MostCaution = 4;

    // integral action × gain × delay. The loop hunts from about 1.5.
    private const double LoopGain = 0.45;
    private const double ForgetHours = 30 * 24;

    private readonly AnalyserCycle _cycle = new();
    private readonly Hunting _hunting = new();

    // A tuned window tells the delay that it was made for.
    private readonly double _tunedDelay = tuning.GivenAlpha is null ? 0 : tuning.WindowMinutes / 60 / IpDesign.WindowInDelays;

    // What hunting has shown: a delay beyond the usual one, and a factor on the gain.
    private double _slower;
    private double _caution = 1;

    /// <summary>Of the outlet analyser, hours; zero for a probe.</summary>
    public double Cycle => _cycle.Hours;

    /// <summary>Hours from a dose to the reading that shows it. An analyser holds a result for a cycle, and takes half of one to make it.</summary>
    public double Delay => Math.Max(UsualDelayHours + _cycle.Hours, _tunedDelay) + _slower;

    /// <summary>By how much a g COD/m³ lowers the controlled value, mg N/L.</summary>
    public double Gain => _caution * (held == ControlledValue.Nitrite ? NitriteShare : 1) / tuning.Carbon.Demand;

    /// <summary>The share of its gain that feedback has over a learned base. A gain that the configuration sets stands as it is.</summary>
    public double FeedbackShare => tuning.SetsGain ? 1 : Math.Min(1, LoopGain / (Math.Abs(tuning.IntegralAction) * Gain * Delay));

    public void Observe(LawInput input) => _cycle.Observe(input[held.LawRole()], input.Elapsed.TotalHours);

    /// <returns>Whether the loop was found hunting, and is gentler from now on.</returns>
    public bool CalmIfHunting(in DoseSample sample)
    {
        var forget = Math.Exp(-sample.Hours / ForgetHours);
        _slower *= forget;
        _caution = 1 + forget * (_caution - 1);
        var swing = _hunting.Observe(sample.Controlling ? sample.Error : double.NaN, sample.Hours, shortest: 1.6 * (Delay - _slower));
        if (swing == 0)
        {
            return false;
        }

        // Integral action on a delay hunts with a period of four delays.
        _slower = Math.Max(0, swing / 2 - (Delay - _slower));
        _caution = Math.Min(CautionStep * _caution, MostCaution);
        return true;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("cycle", _cycle);
        archive.Part("hunting", _hunting);
        archive.Value("slower", ref _slower);
        archive.Value("caution", ref _caution);
    }
}
