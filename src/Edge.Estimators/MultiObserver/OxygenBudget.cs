using Edge.Estimators.State;

namespace Edge.Estimators.MultiObserver;

/// <summary>Ammonium in the feed and in the tank, g N/m³. NaN without probes.</summary>
internal readonly record struct AmmoniumPair(double In, double Out);

/// <summary>
/// How fast a tank's sludge takes up oxygen, and how much of that is the nitrifiers'. It rests on the balances of oxygen
/// and nitrogen, and on no growth rate. Rates are in g/m³ a day, through a lag that smooths the probes' noise.
/// </summary>
/// <param name="organicNitrogen">g N that a gram of the feed's biodegradable COD sets free.</param>
internal sealed class OxygenBudget(TankModel tank, double organicNitrogen) : IPersistent
{
    // ASM1's constants: nitrogen in biomass and in what decay leaves, the nitrifiers' yield, and anoxic over aerobic growth.
    private const double BiomassNitrogen = 0.08;
    private const double InertNitrogen = 0.06;
    private const double NitrifierYield = 0.24;
    private const double AnoxicGrowth = 0.8;

    /// <summary>g O₂ for each g of ammonium nitrogen that the nitrifiers take.</summary>
    private const double OxygenPerNitrogen = (4.57 - NitrifierYield) / (1 + (BiomassNitrogen * NitrifierYield));

    private static readonly TimeSpan Smoothing = TimeSpan.FromMinutes(15);

    // The previous instant: what air and water bring, and what the tank holds.
    private double _oxygenSupply = double.NaN;
    private double _oxygen;
    private double _ammoniumSupply;
    private double _ammonium;

    private double _uptake = double.NaN;
    private double _removal = double.NaN;

    /// <summary>NaN until two samples in a row have had readings.</summary>
    public double Uptake => double.IsNaN(_oxygenSupply) ? double.NaN : _uptake;

    /// <summary>Says that the next sample does not follow on from the last.</summary>
    public void Interrupt() => _oxygenSupply = double.NaN;

    public void Step(TimeSpan elapsed, in TankSample sample, AmmoniumPair ammonium)
    {
        var dilution = sample.WaterFlow / tank.Volume;
        var oxygenSupply = (tank.OxygenTransfer * sample.AirFlow * (tank.OxygenSaturation - sample.Oxygen)) - (dilution * sample.Oxygen);
        var ammoniumSupply = dilution * (ammonium.In - ammonium.Out);
        if (!double.IsNaN(_oxygenSupply) && elapsed > TimeSpan.Zero)
        {
            // What was used is what came, less what the tank has gained.
            var uptake = ((oxygenSupply + _oxygenSupply) / 2) - ((sample.Oxygen - _oxygen) / elapsed.TotalDays);
            var removal = ((ammoniumSupply + _ammoniumSupply) / 2) - ((ammonium.Out - _ammonium) / elapsed.TotalDays);

            // The lags start from the supply alone, since the first difference of a noisy probe can be anything.
            var share = 1 - Math.Exp(-(elapsed / Smoothing));
            _uptake = double.Lerp(double.IsNaN(_uptake) ? oxygenSupply : _uptake, uptake, share);
            _removal = double.Lerp(double.IsNaN(_removal) ? ammoniumSupply : _removal, removal, share);
        }

        (_oxygenSupply, _oxygen) = (oxygenSupply, sample.Oxygen);
        (_ammoniumSupply, _ammonium) = (ammoniumSupply, ammonium.Out);
    }

    /// <summary>Shares the uptake out. Both figures are NaN without ammonium probes.</summary>
    /// <returns>The nitrifiers' uptake; and the uptake less what the observer's model takes the heterotrophs' growth to need.</returns>
    public (double Nitrifiers, double Unmodelled) Split(double biomass, double oxygen)
    {
        // The nitrifiers get the ammonium that goes, and the nitrogen of the COD that is eaten, less what new sludge binds:
        // n = removal + i_N·(r/Y − (1 − f_P)·b·X) + (i_XB − f_P·i_XP)·b·X − i_XB·r = fixedPart + perGrowth·r
        var decay = tank.DecayRate * Math.Max(0, biomass);
        var fixedPart = _removal + (decay * (BiomassNitrogen - (tank.InertFraction * InertNitrogen) - (organicNitrogen * (1 - tank.InertFraction))));
        var perGrowth = (organicNitrogen / tank.Yield) - BiomassNitrogen;

        // Where there is nitrate, part of the growth r breathes that.
        var aerobic = Math.Max(0.1, oxygen) / (tank.OxygenHalfSaturation + Math.Max(0.1, oxygen));
        var onOxygen = aerobic / (aerobic + (AnoxicGrowth * (1 - aerobic)));
        var oxygenPerGrowth = (1 - tank.Yield) / tank.Yield;

        // uptake = onOxygen·r·(1 − Y)/Y + 4.25·n
        var perUnit = Math.Max((onOxygen * oxygenPerGrowth) + (OxygenPerNitrogen * perGrowth), onOxygen * oxygenPerGrowth / 2);
        var growth = (_uptake - (OxygenPerNitrogen * fixedPart)) / perUnit;
        var nitrifiers = _uptake - (onOxygen * oxygenPerGrowth * growth);

        // Nitrate can stand in for no more oxygen than the nitrifiers have put into it: 2.86 g for each g of nitrogen.
        var onNitrate = Math.Min((1 - onOxygen) * oxygenPerGrowth * growth, Math.Max(0, nitrifiers) * 2.86 / (4.57 - NitrifierYield));
        return (nitrifiers, nitrifiers - onNitrate);
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("oxygenSupply", ref _oxygenSupply);
        archive.Value("oxygen", ref _oxygen);
        archive.Value("ammoniumSupply", ref _ammoniumSupply);
        archive.Value("ammonium", ref _ammonium);
        archive.Value("uptake", ref _uptake);
        archive.Value("removal", ref _removal);
    }
}
