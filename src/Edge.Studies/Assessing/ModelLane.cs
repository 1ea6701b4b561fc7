using Edge.Estimators.Lane;

namespace Edge.Studies.Assessing;

/// <summary>What a modelled lane did in a quarter hour.</summary>
/// <param name="Ammonium">At the probe, mg N/L.</param>
/// <param name="Nitrified">g N/d.</param>
/// <param name="Energy">Of its air, kWh/d.</param>
internal readonly record struct Modelled(double Ammonium, double Nitrified, double Energy);

/// <summary>
/// A fitted lane at work, and the air that it takes. Organic matter and nitrate follow usual sewage, since no probe tells them.
/// The plan has a balance of its own: a controller that was scored by the formula that it minimises would be flattered.
/// </summary>
internal sealed class ModelLane(int tanks)
{
    // g O₂ for a gram of nitrogen that is nitrified, and that a gram of nitrate stands in for.
    private const double NitrifierOxygen = 4.33;
    private const double NitrateOxygen = 2.86;

    // g O₂ for a gram of the nitrogen load: the sewage's readily and slowly degradable matter, and the sludge's own decay.
    private const double ReadyDemand = 1.0;
    private const double SlowDemand = 1.8;
    private const double DecayDemand = 2.1;

    // How many times each is used up in the time that the mean load takes to bring the usual inlet's mg N/L to the lane.
    private const double UsualInlet = 30;
    private const double ReadyTurnover = 60;
    private const double SlowTurnover = 5;

    // ASM1's heterotrophs: half-saturations in mg/L, and their speed on nitrate over that on oxygen.
    private const double OxygenHalf = 0.2;
    private const double NitrateHalf = 0.5;
    private const double AnoxicSpeed = 0.8;

    /// <summary>What aerators dissolve into water that has no oxygen, g/kWh.</summary>
    private const double Efficiency = 1800;

    private readonly double[] _ammonium = new double[tanks + 1];
    private readonly double[] _nitrate = new double[tanks + 1];
    private readonly double[] _ready = new double[tanks + 1];
    private readonly double[] _slow = new double[tanks + 1];

    /// <param name="fit">The lane and its load.</param>
    /// <param name="flows">m³/d.</param>
    /// <param name="oxygen">In each tank, mg/L.</param>
    /// <param name="saturation">mg/L.</param>
    public Modelled Advance(in FittedQuarter fit, LaneFlows flows, ReadOnlySpan<double> oxygen, double saturation)
    {
        var volumes = fit.Layout.Volumes;
        Span<double> nitrified = stackalloc double[tanks];
        var reading = fit.Nitrifiers.Advance(_ammonium, fit.Layout, flows, fit.Load, oxygen, nitrified);

        Span<double> aerobic = stackalloc double[tanks];
        Span<double> anoxic = stackalloc double[tanks];
        Span<double> demand = stackalloc double[tanks];
        for (var i = 0; i < tanks; i++)
        {
            aerobic[i] = oxygen[i] / (OxygenHalf + oxygen[i]);
            anoxic[i] = AnoxicSpeed * (1 - aerobic[i]) * _nitrate[i] / (NitrateHalf + _nitrate[i]);
        }

        Degrade(fit, flows, aerobic, anoxic, demand);

        Span<double> decay = stackalloc double[tanks];
        Span<double> source = stackalloc double[tanks];
        var (total, energy) = (0.0, 0.0);
        for (var i = 0; i < tanks; i++)
        {
            // Oxygen that flows in spares air, or, where there is none, takes the place of nitrate.
            var carried = (i > 0 ? flows.Total * oxygen[i - 1] : flows.Recycle * oxygen[tanks - 1]) - (flows.Total * oxygen[i]);
            var wanted = (volumes[i] * ((aerobic[i] * demand[i]) + (NitrifierOxygen * nitrified[i]))) - carried;

            // air = uptake/efficiency · saturation/(saturation − DO)
            energy += Math.Max(0, wanted) / Efficiency * saturation / Math.Max(1, saturation - oxygen[i]);
            total += volumes[i] * nitrified[i];
            source[i] = nitrified[i] + (Math.Max(0, -wanted) / volumes[i] / NitrateOxygen);
            decay[i] = AnoxicSpeed * (1 - aerobic[i]) * demand[i] / (NitrateHalf + _nitrate[i]) / NitrateOxygen;
        }

        Transport.Step(_nitrate, volumes, flows, 0, decay, source, LaneRow.Days);
        return new Modelled(reading, total, energy);
    }

    /// <summary>Moves the organic matter on, and gives each tank's demand with oxygen in plenty, g/(m³·d).</summary>
    private void Degrade(
        in FittedQuarter fit, LaneFlows flows, ReadOnlySpan<double> aerobic, ReadOnlySpan<double> anoxic, Span<double> demand)
    {
        var loading = fit.MeanLoad / fit.Layout.Volume;
        var (fast, slow) = (ReadyTurnover * loading / UsualInlet, SlowTurnover * loading / UsualInlet);
        Span<double> decay = stackalloc double[tanks];
        Span<double> source = stackalloc double[tanks];
        for (var i = 0; i < tanks; i++)
        {
            decay[i] = fast * (aerobic[i] + anoxic[i]);
        }

        Transport.Step(_ready, fit.Layout.Volumes, flows, ReadyDemand * fit.Load, decay, [], LaneRow.Days);
        for (var i = 0; i < tanks; i++)
        {
            decay[i] = slow * (aerobic[i] + anoxic[i]);
        }

        // Slow matter clings to the sludge, so what the feed carries to the settler comes back.
        source.Fill(DecayDemand * loading);
        var settled = new LaneFlows(0, flows.Recycle, flows.Return + flows.Feed);
        Transport.Step(_slow, fit.Layout.Volumes, settled, SlowDemand * fit.Load, decay, source, LaneRow.Days);
        for (var i = 0; i < tanks; i++)
        {
            demand[i] = (fast * _ready[i]) + (slow * _slow[i]);
        }
    }
}
