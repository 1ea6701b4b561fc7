using Edge.Estimators.State;

namespace Edge.Control.Aeration;

/// <summary>C(s) = Kp + Ki/(s + α), with time in days. Error and output are in mg/L of ammonium.</summary>
internal sealed class LeakyPi(double kp, double ki, double leak) : IPersistent
{
    private double _integral;

    public double Output(double error) => (kp * error) + _integral;

    /// <summary>I ← p·I + Ki·(1 − p)/α·e, where p = e^(−αΔt).</summary>
    public void Integrate(double error, TimeSpan elapsed)
    {
        var p = Math.Exp(-leak * elapsed.TotalDays);
        _integral = (p * _integral) + (ki * (1 - p) / leak * error);
    }

    /// <summary>Sets the integral so that this error gives this output.</summary>
    public void Align(double error, double output) => _integral = output - (kp * error);

    public void Persist(StateArchive archive) => archive.Value("integral", ref _integral);
}
