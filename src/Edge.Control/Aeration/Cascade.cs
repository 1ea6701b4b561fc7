using Edge.Control.Aeration.Hammerstein;
using Edge.Control.Laws;
using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>
/// The DO setpoints: uᵢ = feedforwardᵢ + shareᵢ·Δ + dither. The feedback Δ = T⁻¹(T(ū) + PI(e)) − ū is the DO that removes
/// what the PI asks for, at the zones' mean feedforward ū.
/// </summary>
internal sealed class Cascade(AerationTuning tuning, Zone[] zones, InfluentLoad influent, double[] grid, ulong ditherSeed) : IPersistent
{
    /// <summary>With the ammonium this far above its target, mg N/L, the dither takes no air away.</summary>
    private const double DitherGuard = 2;

    private static readonly TimeSpan ErrorFilter = TimeSpan.FromMinutes(5);
    private static readonly TimeSpan TransferFade = TimeSpan.FromMinutes(10);

    private readonly LeakyPi _pi = new(tuning.Kp, tuning.Ki, tuning.Leak);
    private readonly double _meanShare = zones.Average(zone => zone.Share);

    // What the integral cannot take up at a takeover, since the zones share it.
    private readonly Handover[] _transfer = [.. zones.Select(_ => new Handover(TransferFade))];
    private double _error = double.NaN;

    public GainSchedule Schedule { get; } = new(grid);

    /// <summary>mg/L, in the latest step.</summary>
    public double Dithered { get; private set; }

    private double Error => double.IsNaN(_error) ? 0 : _error;

    /// <summary>Takes in a sample. <see cref="Track"/> or <see cref="Regulate"/> follows.</summary>
    /// <param name="clock">The loop's.</param>
    /// <param name="error">The ammonium, measured or stood in for, less its target, mg N/L. NaN leaves the last one standing.</param>
    /// <param name="dither">Whether a dither would teach the model anything now.</param>
    /// <param name="elapsed">The time that this sample stands for.</param>
    public void Observe(TimeSpan clock, double error, bool dither, TimeSpan elapsed)
    {
        if (!double.IsNaN(error))
        {
            _error = Lag.Follow(_error, error, elapsed, ErrorFilter);
        }

        Dithered = dither ? tuning.Dither * Dither.At(clock, ditherSeed) : 0;
        if (Error > DitherGuard)
        {
            Dithered = Math.Max(0, Dithered);
        }
    }

    /// <summary>While someone else sets the air: aligns the memory, so that the cascade would go on from these setpoints.</summary>
    public void Track(ReadOnlySpan<double> setpoints)
    {
        var gap = 0.0;
        for (var i = 0; i < zones.Length; i++)
        {
            _transfer[i].Value = 0;
            gap += (Math.Clamp(setpoints[i], zones[i].Min, zones[i].Max) - Wanted(i, 0)) / zones.Length;
        }

        if (double.IsNaN(gap))
        {
            return;
        }

        Align(_meanShare > 0 ? gap / _meanShare : 0);
        var feedback = Feedback();
        for (var i = 0; i < zones.Length; i++)
        {
            _transfer[i].Value = Math.Clamp(setpoints[i], zones[i].Min, zones[i].Max) - Wanted(i, feedback);
        }
    }

    /// <summary>While the cascade sets the air, or proposes it.</summary>
    /// <param name="input">The sample.</param>
    /// <param name="oxygen">The DO that the plant really ran at; NaN when nothing tells.</param>
    /// <param name="integrates">False without an error, and while the plant does not do what it is asked.</param>
    /// <param name="elapsed">The time that this sample stands for.</param>
    public void Regulate(LawInput input, double oxygen, bool integrates, TimeSpan elapsed)
    {
        foreach (ref var transfer in _transfer.AsSpan())
        {
            transfer.Fade(elapsed);
        }

        if (integrates)
        {
            Integrate(input, oxygen, elapsed);
        }
    }

    /// <summary>Writes each zone's setpoint, and the parts of the first.</summary>
    public void Write(LawInput input, LawOutput output)
    {
        var feedback = Feedback();
        for (var i = 0; i < zones.Length; i++)
        {
            // Nobody else limits the proposals of a shadow loop without an Output.
            var wanted = Wanted(i, feedback);
            output.Setpoints[i] = double.IsFinite(input.High[i]) ? wanted : Math.Clamp(wanted, zones[i].Min, zones[i].Max);
        }

        output.Feedforward = zones[0].Feedforward(influent);
        output.Feedback = zones[0].Share * feedback;
        output[SetpointPart.Dither] = Dithered;
        output[SetpointPart.Handover] = _transfer[0].Value;
        output[SetpointPart.Cap] = output.Setpoints[0] - Wanted(0, feedback);
    }

    /// <summary>Changes the schedule without a bump.</summary>
    public void Adopt(HammersteinModel model)
    {
        var feedback = Feedback();
        Schedule.Adopt(model);
        Align(feedback);
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("pi", _pi);
        archive.Part("schedule", Schedule);
        archive.Value("error", ref _error);
        for (var i = 0; i < zones.Length; i++)
        {
            _transfer[i].Persist(archive, $"transfer:{zones[i].Name}");
        }
    }

    private double Wanted(int zone, double feedback) => zones[zone].Feedforward(influent) + (zones[zone].Share * feedback) + Dithered + _transfer[zone].Value;

    private double OperatingPoint()
    {
        var sum = 0.0;
        foreach (var zone in zones)
        {
            sum += zone.Feedforward(influent);
        }

        return Schedule.WithinGrid(sum / zones.Length);
    }

    private double Feedback()
    {
        var point = OperatingPoint();
        return Schedule.Oxygen(Schedule.Removal(point) + _pi.Output(Error)) - point;
    }

    private void Align(double feedback)
    {
        var point = OperatingPoint();
        _pi.Align(Error, Schedule.Removal(point + feedback) - Schedule.Removal(point));
    }

    private void Integrate(LawInput input, double oxygen, TimeSpan elapsed)
    {
        var (feedback, proposed, canRise, canFall) = (Feedback(), 0.0, false, false);
        for (var i = 0; i < zones.Length; i++)
        {
            var (zone, wanted) = (zones[i], Wanted(i, feedback));
            proposed += Math.Clamp(wanted, zone.Min, zone.Max) / zones.Length;
            canRise |= zone.Share > 0 && wanted < Math.Min(zone.Max, input.High[i]);
            canFall |= zone.Share > 0 && wanted > Math.Max(zone.Min, input.Low[i]);
        }

        // In shadow nobody follows, so integrate the error that would be left if they did: e − (T(proposed) − T(real)).
        var error = input.Authority != Authority.Shadow ? Error
            : Error - Schedule.Removal(proposed) + Schedule.Removal(double.IsNaN(oxygen) ? OperatingPoint() : oxygen);
        if (error > 0 ? canRise : canFall)
        {
            _pi.Integrate(error, elapsed);
        }
    }
}
