using Edge.Estimators.State;

namespace Edge.Estimators.MultiObserver;

/// <summary>The unknown-input multi-observer of Nagy Kiss, Marx, Mourot, Ragot and Schutz (2010). A step allocates nothing.</summary>
public sealed class TankObserver(ObserverGains gains) : IPersistent
{
    private TankSample _previous;

    /// <summary>x̂. Noise can take it below zero.</summary>
    public TankState Estimate { get; private set; }

    /// <summary>False when the last sample lay outside the box, where the observer's model is no longer the tank's.</summary>
    public bool InsideDesign => gains.Box.Contains(gains.Tank.Schedule(Estimate, _previous));

    public void Reset(TankState estimate, in TankSample sample) => (Estimate, _previous) = (estimate, sample);

    /// <summary>Moves to the next sample with the help of its readings. The previous sample must have had readings too.</summary>
    public void Correct(TimeSpan elapsed, in TankSample sample)
    {
        // ζ = x̂ + h·O is integrated in place of x̂, so that the reading is never differentiated.
        var zeta = RungeKutta.Advance(new Corrected(gains), Estimate + _previous.Oxygen * gains.H, _previous, sample, elapsed.TotalDays, gains.FastestPole);
        Reset(zeta - sample.Oxygen * gains.H, sample);
    }

    /// <summary>Moves to the next sample by the model alone.</summary>
    public void Predict(TimeSpan elapsed, in TankSample sample) =>
        Reset(RungeKutta.Advance(new Uncorrected(gains), Estimate.NotNegative(), _previous, sample, elapsed.TotalDays, ModelPole(sample)), sample);

    public void Persist(StateArchive archive)
    {
        var (x, u) = (Estimate, _previous);
        Span<double> v = [x.Substrate, x.Oxygen, x.Biomass, u.WaterFlow, u.SubstrateIn, u.AirFlow, u.BiomassIn, u.Substrate, u.Oxygen];
        archive.Values("state", v);
        var otherUptake = u.OtherUptake;
        archive.Value("otherUptake", ref otherUptake);
        Reset(new(v[0], v[1], v[2]), new(v[3], v[4], v[5], v[6], v[7], v[8]) { OtherUptake = otherUptake });
    }

    // Without a probe the oxygen can run out, and its pole then grows to (1 − YH)/YH·μH·X/KOH, far beyond the observer's.
    private double ModelPole(in TankSample sample)
    {
        var tank = gains.Tank;
        var air = Math.Min(_previous.AirFlow, sample.AirFlow);
        var respiration = (1 - tank.Yield) / tank.Yield * tank.GrowthRate * Math.Max(0, Estimate.Biomass);
        var isAmple = Estimate.Oxygen > 5 * tank.OxygenHalfSaturation && tank.OxygenTransfer * air * tank.OxygenSaturation > respiration + sample.OtherUptake;
        return gains.FastestPole + (isAmple ? 0 : Math.Min(respiration / tank.OxygenHalfSaturation / 2, 1e6));
    }

    private readonly struct Corrected(ObserverGains gains) : ITankEquation
    {
        // dζ/dt = Σ wᵢ·(Nᵢζ + Gᵢu + Lᵢy). A, B and E are affine in each zⱼ, so the sum is P·f(x̂, u, S) + (Σ wᵢkᵢ)·(O − Ô).
        public TankState Rate(TankState state, in TankSample sample)
        {
            var x = state - sample.Oxygen * gains.H;
            var z = gains.Box.Clamp(gains.Tank.Schedule(x, sample));
            var f = gains.Tank.Rate(x, sample, z, sample.Substrate);
            return f + f.Oxygen * gains.H + (sample.Oxygen - x.Oxygen) * gains.Box.Blend(z, gains.K);
        }
    }

    private readonly struct Uncorrected(ObserverGains gains) : ITankEquation
    {
        // The clamp bounds the poles whatever the inputs are.
        public TankState Rate(TankState state, in TankSample sample)
        {
            var (z, top) = (gains.Tank.Schedule(state, sample), gains.Box.Max);
            var bounded = new Scheduling(Math.Min(z.Dilution, top.Dilution), Math.Min(z.Activity, top.Activity), Math.Min(z.AirFlow, top.AirFlow));
            return gains.Tank.Rate(state, sample with { AirFlow = bounded.AirFlow }, bounded, state.Substrate);
        }
    }
}
