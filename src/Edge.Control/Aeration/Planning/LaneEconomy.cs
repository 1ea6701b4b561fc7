using Edge.Estimators.Lane;

namespace Edge.Control.Aeration.Planning;

/// <summary>One quarter hour of a plan.</summary>
/// <param name="Flows">m³/d.</param>
/// <param name="Load">g N/d.</param>
/// <param name="Tariff">The price of a kWh, over the day's mean.</param>
internal readonly record struct Stage(LaneFlows Flows, double Load, double Tariff);

/// <summary>kWh for a gram that leaves.</summary>
/// <param name="Outlet">Of ammonium at the outlet.</param>
/// <param name="Probe">Of ammonium at the probe.</param>
/// <param name="Nitrate">Of nitrate at the outlet.</param>
internal readonly record struct DischargePrices(double Outlet, double Probe, double Nitrate);

/// <summary>
/// What air does and costs. To the estimator's ammonium it adds nitrate and the demand of organic matter, which no probe corrects:
/// they follow usual sewage, and serve only to weigh air against denitrification.
/// </summary>
/// <remarks>
/// <code>
/// dS/dt = transport − r                     r = C·S/(Ks + S)·O/(K + O)
/// dN/dt = transport + r − a·B/2.86          a = k·0.8·0.2/(0.2 + O)·N/(0.5 + N)
/// dB/dt = transport + decay − (h + a)·B     h = k·O/(0.2 + O)
/// air   = (8/1800)/(8 − O)·(V·(h·B + 4.33·r) + q·(O − O upstream))
/// </code>
/// </remarks>
/// <param name="design">The lane.</param>
/// <param name="nitrifiers">As they are estimated now.</param>
/// <param name="meanLoad">g N/d.</param>
internal readonly struct LaneEconomy(LaneDesign design, Nitrifiers nitrifiers, double meanLoad)
{
    // g O₂ for a gram of nitrogen that is nitrified, and that a gram of nitrate stands in for.
    private const double NitrifierOxygen = 4.33;
    private const double NitrateOxygen = 2.86;

    // g O₂ for a gram of the nitrogen load: what comes with it, and what the sludge's own decay adds.
    private const double SewageDemand = 2.5;
    private const double DecayDemand = 2.1;

    /// <summary>How often a day organic matter is used up, in a lane whose load is <see cref="UsualLoading"/> g N/(m³·d).</summary>
    private const double Turnover = 30;

    private const double UsualLoading = 110;

    /// <summary>Sewage's readily degradable part goes in the first tank.</summary>
    private const double FirstTankHaste = 1.5;

    private const double AnoxicShare = 0.8;

    // Half-saturations of the heterotrophs, mg/L.
    private const double OxygenHalf = 0.2;
    private const double NitrateHalf = 0.5;

    // The aerators dissolve 1.8 kg a kWh into water with no oxygen, and nothing at saturation.
    private const double Saturation = 8;
    private const double GramsAKilowattHour = 1800;

    /// <summary>kWh/m³.</summary>
    private const double Pumping = 0.004;

    private readonly double[] _volumes = design.Layout.Volumes;
    private readonly double _turnover = Turnover * Math.Clamp(meanLoad / design.Layout.Volume / UsualLoading, 0.2, 2);

    /// <summary>Runs the ammonium through a quarter hour, in the estimator's steps.</summary>
    /// <param name="ammonium">In each tank and the return sludge.</param>
    /// <param name="stage">What acts on the lane.</param>
    /// <param name="oxygen">In each tank.</param>
    /// <param name="nitrified">Takes each tank's mean rate, g N/(m³·d).</param>
    public void Nitrify(Span<double> ammonium, in Stage stage, ReadOnlySpan<double> oxygen, Span<double> nitrified) =>
        nitrifiers.Advance(ammonium, design.Layout, stage.Flows, stage.Load, oxygen, nitrified);

    /// <summary>Runs the whole lane through a quarter hour. What no probe corrects needs no more than one step.</summary>
    public void Advance(LaneState x, in Stage stage, ReadOnlySpan<double> oxygen)
    {
        var tanks = _volumes.Length;
        Span<double> decay = stackalloc double[LaneLayout.MostTanks];
        Span<double> source = stackalloc double[LaneLayout.MostTanks];
        Nitrify(x.Ammonium, stage, oxygen, source);
        for (var i = 0; i < tanks; i++)
        {
            // Oxygen that flows into a tank without air takes the place of nitrate.
            source[i] += design.ZoneOf[i] < 0 ? OxygenInto(i, stage.Flows, oxygen) / (_volumes[i] * NitrateOxygen) : 0;
            decay[i] = Anoxic(i, oxygen[i]) * x.Demand[i] / ((NitrateHalf + x.Nitrate[i]) * NitrateOxygen);
        }

        Transport.Step(x.Nitrate, _volumes, stage.Flows, 0, decay, source, LaneRow.Days);
        source.Fill(DecayDemand * meanLoad / design.Layout.Volume);
        for (var i = 0; i < tanks; i++)
        {
            decay[i] = Aerobic(i, oxygen[i]) + (Anoxic(i, oxygen[i]) * Saturated(x.Nitrate[i]));
        }

        Transport.Step(x.Demand, _volumes, Settled(stage.Flows), SewageDemand * stage.Load, decay, source, LaneRow.Days);
    }

    /// <summary>Runs the adjoint back through a quarter hour: −dμ/dt = ∂H/∂x.</summary>
    /// <param name="adjoint">μ, in kWh/g.</param>
    /// <param name="x">The lane in that quarter hour.</param>
    /// <param name="stage">What acts on it.</param>
    /// <param name="oxygen">In each tank.</param>
    /// <param name="prices">Of what leaves in that quarter hour.</param>
    public void StepAdjoint(LaneState adjoint, LaneState x, in Stage stage, ReadOnlySpan<double> oxygen, DischargePrices prices)
    {
        var (tanks, feed) = (_volumes.Length, stage.Flows.Feed);
        Span<double> decay = stackalloc double[LaneLayout.MostTanks];
        Span<double> source = stackalloc double[LaneLayout.MostTanks];

        // −dμB/dt = upstream transport − (h + a)·μB + h·(price of air) − a·μN/2.86
        for (var i = 0; i < tanks; i++)
        {
            var aerobic = Aerobic(i, oxygen[i]);
            var anoxic = Anoxic(i, oxygen[i]) * Saturated(x.Nitrate[i]);
            decay[i] = aerobic + anoxic;
            source[i] = (aerobic * AirPrice(stage, oxygen[i])) - (anoxic * adjoint.Nitrate[i] / NitrateOxygen);
        }

        Transport.Step(adjoint.Demand, _volumes, Settled(stage.Flows), 0, decay, source, LaneRow.Days, upstream: true);

        // −dμN/dt = upstream transport − B·∂a/∂N·(μN/2.86 + μB)
        for (var i = 0; i < tanks; i++)
        {
            var slope = Anoxic(i, oxygen[i]) * x.Demand[i] * Slope(x.Nitrate[i], NitrateHalf);
            decay[i] = slope / NitrateOxygen;
            source[i] = -slope * adjoint.Demand[i];
        }

        Transport.Step(adjoint.Nitrate, _volumes, stage.Flows, feed * prices.Nitrate, decay, source, LaneRow.Days, upstream: true);

        // −dμS/dt = upstream transport + ∂r/∂S·(4.33·(price of air) + μN − μS)
        for (var i = 0; i < tanks; i++)
        {
            decay[i] = nitrifiers.MostAt(oxygen[i]) * Slope(x.Ammonium[i], nitrifiers.AmmoniumHalf);
            source[i] = decay[i] * ((NitrifierOxygen * AirPrice(stage, oxygen[i])) + adjoint.Nitrate[i]);
        }

        source[design.Layout.Probe] += feed * prices.Probe / _volumes[design.Layout.Probe];
        Transport.Step(adjoint.Ammonium, _volumes, stage.Flows, feed * prices.Outlet, decay, source, LaneRow.Days, upstream: true);
    }

    /// <summary>The part of the Hamiltonian that a tank's DO moves, in kWh/d: its air, less the worth of what it removes and passes on.</summary>
    public double Hamiltonian(int tank, double level, LaneState adjoint, LaneState x, in Stage stage, ReadOnlySpan<double> oxygen)
    {
        var nitrified = nitrifiers.MostAt(level) * x.Ammonium[tank] / (nitrifiers.AmmoniumHalf + x.Ammonium[tank]);
        var aerobic = Aerobic(tank, level) * x.Demand[tank];
        var anoxic = Anoxic(tank, level) * Saturated(x.Nitrate[tank]) * x.Demand[tank];
        var air = (_volumes[tank] * (aerobic + (NitrifierOxygen * nitrified))) + (stage.Flows.Total * level) - OxygenInto(tank, stage.Flows, oxygen);
        var removed = ((adjoint.Ammonium[tank] - adjoint.Nitrate[tank]) * nitrified)
            + (adjoint.Demand[tank] * (aerobic + anoxic))
            + (adjoint.Nitrate[tank] * anoxic / NitrateOxygen);
        var (next, passed) = tank + 1 < _volumes.Length ? (tank + 1, stage.Flows.Total) : (0, stage.Flows.Recycle);
        return (AirPrice(stage, level) * air) - (_volumes[tank] * removed) - (passed * level * OxygenWorth(next, adjoint, stage, oxygen));
    }

    /// <summary>∂H/∂Qa: what one more m³ of recycle costs, in kWh.</summary>
    public double RecycleSlope(LaneState adjoint, LaneState x, in Stage stage, ReadOnlySpan<double> oxygen)
    {
        var sum = Pumping * stage.Tariff;
        for (int i = 0, before = _volumes.Length - 1; i < _volumes.Length; before = i++)
        {
            sum += (adjoint.Ammonium[i] * (x.Ammonium[before] - x.Ammonium[i]))
                + (adjoint.Nitrate[i] * (x.Nitrate[before] - x.Nitrate[i]))
                + (adjoint.Demand[i] * (x.Demand[before] - x.Demand[i]))
                + (OxygenWorth(i, adjoint, stage, oxygen) * (oxygen[i] - oxygen[before]));
        }

        return sum;
    }

    /// <summary>kWh for a gram of oxygen that is dissolved at this DO.</summary>
    private static double AirPrice(in Stage stage, double level) => stage.Tariff * Saturation / GramsAKilowattHour / Math.Max(Saturation - level, 1);

    private static double Saturated(double nitrate) => nitrate / (NitrateHalf + nitrate);

    private static double Slope(double value, double half) => half / ((half + value) * (half + value));

    /// <summary>Organic matter clings to the sludge, so what the feed carries to the settler comes back too.</summary>
    private static LaneFlows Settled(LaneFlows flows) => new(0.05 * flows.Feed, flows.Recycle, flows.Return + (0.95 * flows.Feed));

    /// <summary>g/d.</summary>
    private static double OxygenInto(int tank, LaneFlows flows, ReadOnlySpan<double> oxygen) => tank > 0 ? flows.Total * oxygen[tank - 1] : flows.Recycle * oxygen[^1];

    /// <summary>kWh for a gram of oxygen that flows into a tank: it spares air there, or else it spoils denitrification.</summary>
    private double OxygenWorth(int tank, LaneState adjoint, in Stage stage, ReadOnlySpan<double> oxygen) =>
        design.ZoneOf[tank] >= 0 ? AirPrice(stage, oxygen[tank]) : -adjoint.Nitrate[tank] / NitrateOxygen;

    /// <summary>How fast oxygen uses organic matter up, 1/d.</summary>
    private double Aerobic(int tank, double level) => Haste(tank) * level / (OxygenHalf + level);

    /// <summary>The same for nitrate in plenty.</summary>
    private double Anoxic(int tank, double level) => Haste(tank) * AnoxicShare * OxygenHalf / (OxygenHalf + level);

    private double Haste(int tank) => tank == 0 ? FirstTankHaste * _turnover : _turnover;
}
