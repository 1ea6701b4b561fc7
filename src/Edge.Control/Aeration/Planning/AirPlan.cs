using Edge.Control.Laws;
using Edge.Estimators.Lane;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>
/// The next 12 hours' setpoints that cost least in air, pumping and discharged nitrogen. Each quarter hour improves on the last plan
/// in one sweep of Pontryagin's principle.
/// </summary>
/// <remarks>
/// <code>
/// J       = ∫ tariff·(air + 0.004·Qa) + Q·(p·(S²/(4·Target) + S/2) + pN·(Sₙ + Nₙ)) + surcharges  dt
/// H       = dJ/dt + μᵀ·V·f(x, u)
/// forward   dx/dt = f(x, u)                from the estimate
/// backward  −V·dμ/dt = ∂H/∂x               from the last sweep's mean μ
/// then      u ← u + ½·(argmin H − u)       in each quarter hour
/// </code>
/// x is ammonium S, nitrate N and oxygen demand in each tank, u the setpoints, and the adjoint μ what one more gram will cost, in kWh.
/// </remarks>
internal sealed class AirPlan : IPersistent
{
    public const int Stages = 48;

    private const double Grams = 1000;

    /// <summary>A sweep goes this share of the way, since a full step would overshoot. Each setpoint has had 48 by the time that it is used.</summary>
    private const double Stride = 0.5;

    /// <summary>The DOs that are tried across a zone's range.</summary>
    private const int Levels = 5;

    // kWh for a kg of nitrogen that leaves in any form. It is dearer where the plan can do more about it: with a swing zone, and with the recycle too.
    private const double PlainNitrogenPrice = 1.5;
    private const double SwingNitrogenPrice = 4;
    private const double NitrogenPrice = 20;

    // With a swing zone it goes as this power of the nitrogen over its mean of some days, since permits limit the peaks.
    private const double NitrogenBend = 4;
    private const double NitrogenDays = 3;

    /// <summary>The recycle that is usual, over the mean feed. Nitrate is not measured, so the plan leaves it only for a clear gain.</summary>
    private const double UsualRecycle = 1.5;

    /// <summary>The gain, in kWh/m³ for each kWh/g of the ammonium's price, that moves the recycle by the mean feed.</summary>
    private const double RecycleStiffness = 0.5;

    /// <summary>The first hours of a plan still show what was done before it.</summary>
    private const int Inherited = 16;

    private readonly LaneDesign _design;
    private readonly double[] _tariff;
    private readonly double _nitrogenPrice;
    private readonly int _size;
    private readonly double[] _now;
    private readonly double[] _finalAdjoint;
    private readonly double[] _setpoints;
    private readonly double[] _ammonium = new double[Stages];
    private double _usualNitrogen = double.NaN;
    private double _expected = double.NaN;
    private double _lowest = double.NaN;

    public AirPlan(LaneDesign design)
    {
        _design = design;
        _size = LaneState.Substances * (design.Layout.Tanks + 1);
        _now = new double[_size];
        _finalAdjoint = new double[_size];
        _setpoints = [.. Enumerable.Range(0, Stages * design.Outputs).Select(i => (Least(i % design.Outputs) + Most(i % design.Outputs)) / 2)];
        _nitrogenPrice = !design.HasSwingZone ? PlainNitrogenPrice : design.Recycle is null ? SwingNitrogenPrice : NitrogenPrice;

        _tariff = Prices.Relative(design.Tuning.Tariff);
    }

    /// <summary>At the probe at the end of each quarter hour, mg N/L.</summary>
    public ReadOnlySpan<double> Ammonium => _ammonium;

    public bool Exists => !double.IsNaN(_expected);

    /// <summary>The flow-weighted mean at the probe, late in the plan.</summary>
    public double Expected => _expected;

    /// <summary>The same at every zone's highest DO.</summary>
    public double Lowest => _lowest;

    /// <summary>In the output's unit: mg/L, or m³/h for the recycle.</summary>
    public double Setpoint(int stage, int output) => _setpoints[(stage * _design.Outputs) + output];

    /// <summary>Brings nitrate and organic matter through a quarter hour that has really passed, and moves the plan on.</summary>
    public void Follow(LaneEstimator lane, LaneFlows flows, ReadOnlySpan<double> oxygen)
    {
        var now = new LaneState(_now);
        new LaneEconomy(_design, lane.Nitrifiers, lane.MeanLoad).Advance(now, new Stage(flows with { Feed = lane.Feed }, lane.Load, 1), oxygen);
        lane.Ammonium.CopyTo(now.Ammonium);
        _usualNitrogen = Lag.Follow(_usualNitrogen, Nitrogen(now), TimeSpan.FromDays(LaneRow.Days), TimeSpan.FromDays(NitrogenDays));
        Array.Copy(_setpoints, _design.Outputs, _setpoints, 0, (Stages - 1) * _design.Outputs);
    }

    /// <param name="lane">As it is now.</param>
    /// <param name="flows">The pumps are taken to go on like this.</param>
    /// <param name="price">Of ammonium, kWh/kg N.</param>
    /// <param name="excess">The least share of each zone's range.</param>
    /// <param name="target">mg N/L.</param>
    /// <param name="limits">Add to that price.</param>
    /// <param name="timeOfDay">For the tariff.</param>
    public void Improve(LaneEstimator lane, LaneFlows flows, double price, double excess, double target, LimitSurcharge limits, TimeSpan timeOfDay)
    {
        var economy = new LaneEconomy(_design, lane.Nitrifiers, lane.MeanLoad);
        Span<double> feed = stackalloc double[Stages];
        Span<double> load = stackalloc double[Stages];
        Span<Stage> stages = stackalloc Stage[Stages];
        Span<double> path = stackalloc double[Stages * _size];
        lane.Forecast(feed, load);
        for (var k = 0; k < Stages; k++)
        {
            var hour = (int)(timeOfDay.TotalHours + ((k + 0.5) / 4));
            stages[k] = new Stage(flows with { Feed = feed[k] }, load[k], _tariff[hour % _tariff.Length]);
        }

        Span<double> surcharges = stackalloc double[Stages];
        Forward(economy, stages, path);
        limits.Fill(feed, _ammonium, surcharges);
        for (var k = 0; k < Stages; k++)
        {
            // ∂/∂S of p·(S²/(4·Target) + S/2), less the p that Backward adds.
            // A peak costs more than its share. That takes next to no air, and leaves less for the price to mend after rain.
            surcharges[k] += price * ((_ammonium[k] / Math.Max(target, 0.1)) - 1) / 2;
        }

        Backward(economy, stages, path, price, surcharges, lane.MeanFlow);
        Lift(excess);
        _lowest = Predict(economy, stages, flatOut: true);
        _expected = Predict(economy, stages, flatOut: false);
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("now", _now);
        archive.Values("costAtEnd", _finalAdjoint);
        archive.Values("setpoints", _setpoints);
        archive.Values("ammonium", _ammonium);
        archive.Value("usualNitrogen", ref _usualNitrogen);
        archive.Value("expected", ref _expected);
        archive.Value("lowest", ref _lowest);
    }

    /// <summary>What leaves the lane, with 2 mg N/L of organic nitrogen.</summary>
    private static double Nitrogen(LaneState x) => x.Ammonium[^2] + x.Nitrate[^2] + 2;

    private double Least(int output) => _design.RangeOf(output).Min;

    private double Most(int output) => _design.RangeOf(output).Max;

    /// <summary>A model that sees no use in more air does not get the last word.</summary>
    private void Lift(double share)
    {
        for (var i = 0; i < _setpoints.Length && share > 0; i++)
        {
            var output = i % _design.Outputs;
            _setpoints[i] = Math.Max(_setpoints[i], output < _design.Zones.Length ? double.Lerp(Least(output), Most(output), share) : 0);
        }
    }

    private void Spread(int stage, Span<double> oxygen, bool flatOut)
    {
        for (var i = 0; i < oxygen.Length; i++)
        {
            oxygen[i] = _design.ZoneOf[i] is var zone && zone < 0 ? 0 : flatOut ? Most(zone) : Setpoint(stage, zone);
        }
    }

    private void Prepare(int k, Span<Stage> stages, Span<double> oxygen, bool flatOut)
    {
        Spread(k, oxygen, flatOut);
        if (_design.Recycle is not null)
        {
            stages[k] = stages[k] with { Flows = stages[k].Flows with { Recycle = LaneDesign.HoursADay * Setpoint(k, _design.Zones.Length) } };
        }
    }

    /// <summary>Fills the path with the lane's state in the middle of each quarter hour.</summary>
    private void Forward(in LaneEconomy economy, Span<Stage> stages, Span<double> path)
    {
        Span<double> oxygen = stackalloc double[_design.Layout.Tanks];
        var x = new LaneState(stackalloc double[_size]);
        _now.CopyTo(x.All);
        for (var k = 0; k < Stages; k++)
        {
            var midway = path.Slice(k * _size, _size);
            x.All.CopyTo(midway);
            Prepare(k, stages, oxygen, flatOut: false);
            economy.Advance(x, stages[k], oxygen);
            Blend(midway, x.All, 0.5);
            _ammonium[k] = x.Ammonium[_design.Layout.Probe];
        }
    }

    /// <returns>The flow-weighted mean at the probe, late in the plan.</returns>
    private double Predict(in LaneEconomy economy, Span<Stage> stages, bool flatOut)
    {
        Span<double> oxygen = stackalloc double[_design.Layout.Tanks];
        Span<double> rates = stackalloc double[_design.Layout.Tanks];
        Span<double> ammonium = stackalloc double[_design.Layout.Tanks + 1];
        var (flow, load) = (0.0, 0.0);
        new LaneState(_now).Ammonium.CopyTo(ammonium);
        for (var k = 0; k < Stages; k++)
        {
            Prepare(k, stages, oxygen, flatOut);
            economy.Nitrify(ammonium, stages[k], oxygen, rates);
            _ammonium[k] = ammonium[_design.Layout.Probe];
            var weight = k < Inherited ? 0 : stages[k].Flows.Feed + 1e-6;
            flow += weight;
            load += weight * _ammonium[k];
        }

        return load / flow;
    }

    /// <summary>Runs the adjoint back along the path, and moves each quarter hour's setpoints towards the least Hamiltonian.</summary>
    private void Backward(
        in LaneEconomy economy, ReadOnlySpan<Stage> stages, Span<double> path, double price, ReadOnlySpan<double> surcharges, double meanFeed)
    {
        Span<double> oxygen = stackalloc double[_design.Layout.Tanks];
        var adjoint = new LaneState(stackalloc double[_size]);
        var midway = new LaneState(stackalloc double[_size]);

        // What is left in the tanks after 12 hours costs what it did on average in the last sweep.
        _finalAdjoint.CopyTo(adjoint.All);
        for (var k = Stages - 1; k >= 0; k--)
        {
            var x = new LaneState(path.Slice(k * _size, _size));
            var nitrogen = NitrogenPriceAt(x);

            // The target and the limits are the probe's. A quarter of p stands at the outlet, so that zones behind the probe work too.
            var prices = new DischargePrices(
                Outlet: (nitrogen + (price / 4)) / Grams,
                Probe: ((3 * price / 4) + surcharges[k]) / Grams,
                Nitrate: nitrogen / Grams);
            Spread(k, oxygen, flatOut: false);
            adjoint.All.CopyTo(midway.All);
            economy.StepAdjoint(adjoint, x, stages[k], oxygen, prices);
            Blend(midway.All, adjoint.All, 0.5);
            Blend(_finalAdjoint, adjoint.All, 1.0 / (Stages - k));

            for (var zone = 0; zone < _design.Zones.Length; zone++)
            {
                MoveTowards(k, zone, Cheapest(zone, economy, midway, x, stages[k], oxygen));
            }

            if (_design.Recycle is not null)
            {
                // Qa = Q̄·(1.5 − (∂H/∂Qa)/stiffness)
                var slope = economy.RecycleSlope(midway, x, stages[k], oxygen);
                var stiffness = RecycleStiffness * (nitrogen + price + surcharges[k]) / Grams;
                MoveTowards(k, _design.Zones.Length, meanFeed / LaneDesign.HoursADay * (UsualRecycle - (slope / stiffness)));
            }
        }
    }

    /// <summary>pN, in kWh/kg.</summary>
    private double NitrogenPriceAt(LaneState x) =>
        _nitrogenPrice * (_design.HasSwingZone ? Math.Pow(Math.Min(Nitrogen(x) / _usualNitrogen, 2), NitrogenBend) : 1);

    private void MoveTowards(int stage, int output, double best)
    {
        ref var setpoint = ref _setpoints[(stage * _design.Outputs) + output];
        setpoint = Math.Clamp(double.Lerp(setpoint, best, Stride), Least(output), Most(output));
    }

    /// <summary>The best of a few DOs, refined by a parabola. The cost need not be convex: a little air only spoils a swing zone.</summary>
    private double Cheapest(int zone, in LaneEconomy economy, LaneState adjoint, LaneState x, in Stage stage, ReadOnlySpan<double> oxygen)
    {
        // The levels are closer where the DO is low, as the kinetics bend most there.
        var least = Math.Sqrt(Least(zone));
        var span = (Math.Sqrt(Most(zone)) - least) / (Levels - 1);
        double Level(double place) => (least + (place * span)) * (least + (place * span));
        Span<double> costs = stackalloc double[Levels];
        var best = 0;
        for (var j = 0; j < Levels; j++)
        {
            for (var i = 0; i < oxygen.Length; i++)
            {
                costs[j] += _design.ZoneOf[i] == zone ? economy.Hamiltonian(i, Level(j), adjoint, x, stage, oxygen) : 0;
            }

            best = costs[j] < costs[best] ? j : best;
        }

        // The vertex may lie a little outside the range, so that a plan that belongs at a limit gets there.
        var middle = Math.Clamp(best, 1, Levels - 2);
        var bend = costs[middle - 1] - (2 * costs[middle]) + costs[middle + 1];
        var beyond = best == 0 ? -1 : Levels;
        var vertex = bend > 0 ? middle + ((costs[middle - 1] - costs[middle + 1]) / (2 * bend)) : beyond;
        var place = Math.Clamp(vertex, best - 0.5, best + 0.5);
        return place < 0 ? Least(zone) - (Level(-place) - Least(zone)) : Level(place);
    }

    private static void Blend(Span<double> values, ReadOnlySpan<double> others, double share)
    {
        for (var i = 0; i < values.Length; i++)
        {
            values[i] += share * (others[i] - values[i]);
        }
    }
}
