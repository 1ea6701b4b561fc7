namespace Edge.Studies.Ditch;

/// <summary>What a plant's instruments tell at one sample. NaN is a probe that reports a failure.</summary>
/// <param name="Time">Since midnight before the run's first day.</param>
/// <param name="Ammonium">mg N/L.</param>
/// <param name="Nitrate">mg N/L.</param>
/// <param name="Oxygen">mg/L.</param>
/// <param name="Flow">m³/h.</param>
/// <param name="Applied">The DO setpoint since the previous sample; 0 in a rest.</param>
internal readonly record struct DitchReadings(TimeSpan Time, double Ammonium, double Nitrate, double Oxygen, double Flow, double Applied);

/// <summary>A way to aerate in turns. One object serves one run.</summary>
internal interface IAirRule
{
    /// <returns>The DO setpoint until the next sample; 0 for a rest.</returns>
    double Decide(in DitchReadings readings);
}
