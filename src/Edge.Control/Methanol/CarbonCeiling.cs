using Edge.Control.Laws;
using Edge.Control.Methanol.Feedback;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol;

/// <summary>The highest dose that leaves no more than MaxCarbonOut in the effluent, by the mass balance, in g COD/m³.</summary>
internal sealed class CarbonCeiling(MethanolTuning tuning, Response response) : IPersistent
{
    private const double SmoothingHours = 0.05;
    private const double TransitHours = 0.3;
    private const double GraceHours = 1;

    // The aim is below the target by this many times what the ceiling has cost, and by at most this share of it.
    private const double MakeUp = 1.5;
    private const double MostMakeUp = 0.3;

    // Noise lets a dose slip off the ceiling for a moment, and the water that was held is in the bed for longer.
    private const double BindsForHours = 0.25;

    // The last sound readings at the outlet, mg N/L. With no probe, nothing is taken to be left.
    private double _nitrate;
    private double _nitrite;

    // The inlet nitrate of the water that those readings are of, mg N/L.
    private double _inlet;

    // For how much longer the outlet probes show water that had no fair dose. At the start nothing is known of that.
    private double _graceHours = GraceHours;
    private double _bindsHours;

    // The last day's mean of the excess over the target while the ceiling bound, mg N/L.
    private double _cost;

    public double Value { get; private set; }

    /// <summary>The nitrate that would take as much carbon as what is left at the outlet, mg N/L.</summary>
    public double Left => _nitrate + Carbon.NitriteShare * _nitrite;

    /// <summary>Whether it holds the dose, or did a moment ago.</summary>
    public bool Binds => _bindsHours > 0;

    /// <param name="input">The sample.</param>
    /// <param name="nitrate">At the inlet, mg N/L.</param>
    /// <param name="applied">The dose over the last interval; NaN when it is not known.</param>
    /// <param name="settled">Whether the outlet probes show water that was dosed, and not a wash's.</param>
    /// <param name="hours">The time that the sample vouches for.</param>
    public void Update(LawInput input, double nitrate, double applied, bool settled, double hours)
    {
        // Nitrate that passes for want of carbon says nothing of what the filter could remove. It is not held against the dose.
        var demand = tuning.Carbon.Demand;
        var starved = applied < Math.Min(demand * nitrate / 2, Carbon.ForOxygen + demand * (nitrate - Outlet(input)) + tuning.MaxCarbonOut / 4);

        // An analyser also shows a wash's water for a cycle longer than a probe does. A filter that was at the ceiling gets no such time.
        var grace = starved ? Math.Max(GraceHours, tuning.SettleMinutes / 60) : settled || Binds ? 0 : 1.5 * response.Cycle;
        _graceHours = Math.Max(grace, _graceHours - hours);

        // More nitrate than came in is no reading, and an analyser that stuck there would keep the ceiling low for good.
        if (settled && _graceHours == 0 && !(input[Role.NitrateOut].Value > nitrate + Carbon.InletMargin))
        {
            Follow(ref _nitrate, input[Role.NitrateOut], hours);
            Follow(ref _nitrite, input[Role.NitriteOut], hours);
        }

        // A filter at its limit removes no more because more comes in, and the outlet probes have yet to show a rise of the inlet.
        _inlet += (_inlet == 0 ? 1 : 1 - Math.Exp(-hours / TransitHours)) * (nitrate - _inlet);
        nitrate = Binds ? Math.Min(nitrate, _inlet) : nitrate;

        // Far from full removal the balance moves fast and its readings are late, so a tenth of the allowance is kept in hand.
        var margin = 0.1 * Math.Clamp(Left / 3 - 1, 0, 1);

        // dose ≤ demand·(inlet nitrate − outlet nitrate − 0.6·outlet nitrite) + oxygen's share + MaxCarbonOut
        Value = tuning.Carbon.Ceiling(nitrate - Left, tuning.MaxCarbonOut * (1 - margin));
        _bindsHours = Math.Max(0, _bindsHours - (settled ? hours : 0));
    }

    /// <summary>
    /// What to aim at, mg N/L. Where the ceiling has let nitrogen through, that is a little below the target, so that the
    /// hours with room make up for some of it in the day's mean.
    /// </summary>
    public double Aim(double target) => target - Math.Min(MakeUp * _cost, MostMakeUp * target);

    /// <summary>Takes in the nitrogen that it lets through.</summary>
    /// <param name="target">mg N/L.</param>
    /// <param name="controlled">By the probes, mg N/L; NaN when they do not tell.</param>
    /// <param name="hours">The time that the sample vouches for.</param>
    public void CountCost(double target, double controlled, double hours)
    {
        var excess = Binds && controlled > target ? Math.Min(controlled - target, target) : 0;
        _cost += (1 - Math.Exp(-hours / 24)) * (excess - _cost);
    }

    /// <summary>Takes in the dose that the law would give if there were no ceiling.</summary>
    public void NoteWanted(double dose)
    {
        if (dose >= Value)
        {
            _bindsHours = BindsForHours;
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("nitrate", ref _nitrate);
        archive.Value("nitrite", ref _nitrite);
        archive.Value("inlet", ref _inlet);
        archive.Value("graceHours", ref _graceHours);
        archive.Value("bindsHours", ref _bindsHours);
        archive.Value("cost", ref _cost);
    }

    private static void Follow(ref double value, Signal reading, double hours) =>
        value += reading.IsMeasured ? (1 - Math.Exp(-hours / SmoothingHours)) * (reading.Value - value) : 0;

    /// <summary>As <see cref="Left"/>, but by the present readings.</summary>
    private double Outlet(LawInput input)
    {
        var nitrate = input[Role.NitrateOut].IsMeasured ? input[Role.NitrateOut].Value : _nitrate;
        var nitrite = input[Role.NitriteOut].IsMeasured ? input[Role.NitriteOut].Value : _nitrite;
        return nitrate + Carbon.NitriteShare * nitrite;
    }
}
