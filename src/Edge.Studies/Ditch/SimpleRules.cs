using Edge.Simulator.Ditch;

namespace Edge.Studies.Ditch;

/// <summary>A rule that a PLC could run. Like Edge, it keeps the plant's least and most times.</summary>
internal abstract class SimpleRule(DitchDesign design) : IAirRule
{
    private bool _on;
    private TimeSpan _age;

    public double Decide(in DitchReadings readings)
    {
        var on = readings.Applied > 0;
        _age = (on == _on ? _age : TimeSpan.Zero) + DitchRun.SamplePeriod;
        _on = on;

        var wish = Wish(readings) ?? on;
        var (least, most) = on ? (design.MinOn, DitchDesign.MaxOn) : (design.MinOff, design.MaxOff);
        var wanted = _age < least ? on : _age >= most ? !on : wish;
        return wanted ? Math.Clamp(Oxygen(readings), design.LowestOxygen, DitchDesign.HighestOxygen) : 0;
    }

    /// <returns>Whether the air should run; null to leave it as it is.</returns>
    protected abstract bool? Wish(in DitchReadings readings);

    protected abstract double Oxygen(in DitchReadings readings);
}

/// <summary>A timer. A share that falls between two samples is made up over the following cycles.</summary>
/// <param name="design">Gives the least and most times.</param>
/// <param name="share">Of the time with air, by day.</param>
/// <param name="oxygen">mg/L.</param>
/// <param name="cycleMinutes">One run and one rest.</param>
/// <param name="night">Multiplies the share from midnight to 08:00.</param>
internal sealed class TimerRule(DitchDesign design, double share, double oxygen, double cycleMinutes = 120, double night = 1) : SimpleRule(design)
{
    private double _owedMinutes;

    protected override bool? Wish(in DitchReadings readings)
    {
        var now = Math.Min(1, readings.Time.Hours < 8 ? night * share : share);
        _owedMinutes += (now - (readings.Applied > 0 ? 1 : 0)) * DitchRun.SamplePeriod.TotalMinutes;
        _owedMinutes = Math.Clamp(_owedMinutes, -60, 60);
        var band = cycleMinutes * now * (1 - now) / 2;
        return _owedMinutes > band ? true : _owedMinutes < -band ? false : null;
    }

    protected override double Oxygen(in DitchReadings readings) => oxygen;
}

/// <summary>Two fixed ammonium thresholds, which nitrate may raise.</summary>
/// <param name="design">Gives the least and most times.</param>
/// <param name="middle">The geometric mean of the thresholds, mg N/L.</param>
/// <param name="oxygen">The setpoint with the ammonium at the middle, mg/L.</param>
/// <param name="spread">The upper threshold over the middle.</param>
/// <param name="nitratePower">The thresholds go with this power of the nitrate: 1 holds a ratio of the two, and 0 needs no nitrate probe.</param>
/// <param name="oxygenPower">The setpoint goes with this power of the ammonium.</param>
internal sealed class ThresholdRule(DitchDesign design, double middle, double oxygen, double spread, double nitratePower = 0, double oxygenPower = 0)
    : SimpleRule(design)
{
    private const double UsualNitrate = 5;

    private double _ratio;

    protected override bool? Wish(in DitchReadings readings)
    {
        _ratio = readings.Ammonium / middle / Math.Pow((readings.Nitrate + 1) / (UsualNitrate + 1), nitratePower);
        return _ratio > spread ? true : _ratio < 1 / spread ? false : null;
    }

    protected override double Oxygen(in DitchReadings readings) => oxygen * Math.Pow(_ratio, oxygenPower);
}
