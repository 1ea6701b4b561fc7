using Edge.Control.Guard;
using Edge.Control.Signals;
using Edge.Estimators.State;
using Edge.Estimators.VirtualAmmonium;

namespace Edge.Control.Aeration.Virtual;

/// <summary>
/// The DO that the virtual probe adds to the usual day's while it stands in: an integral that never goes below zero.
/// Poisoned nitrifiers breathe less, so the virtual probe reads low when the truth is high, and it may take no air away.
/// A proportional part could only ever add, and would turn the estimate's scatter into air.
/// </summary>
internal sealed class AddedAir : IPersistent
{
    /// <summary>mg/L of DO a day, for each mg N/L.</summary>
    private const double Gain = 0.5;

    private double _added = double.NaN;

    /// <summary>mg/L; NaN while the real probe serves.</summary>
    public double Value => _added;

    /// <summary>Call once a quarter hour.</summary>
    /// <param name="ammonium">The virtual probe's, mg N/L. While it is NaN, what was added stays.</param>
    /// <param name="diary">For the usual day and the target.</param>
    /// <param name="room">The most that any zone could take on top of its usual mean, mg/L.</param>
    /// <param name="followed">False while the PLC controls, so that the integral does not wind up.</param>
    public void Step(double ammonium, Diary diary, double room, bool followed)
    {
        // The target is a mean over days, so the daily peak is no error: e = estimate − usual now · target/usual mean.
        var outlet = diary[Role.AmmoniumOut];
        var shape = outlet.UsualDay.Mean > 0.1 ? outlet.UsualNow / outlet.UsualDay.Mean : 1;
        var error = ammonium - (shape * diary.Target);
        _added = double.IsNaN(_added) ? 0 : _added;
        if (followed && !double.IsNaN(error))
        {
            _added = Math.Clamp(_added + (Gain * error * AirRow.Hours / Trace.Day), 0, room);
        }
    }

    public void End() => _added = double.NaN;

    public void Persist(StateArchive archive) => archive.Value("added", ref _added);
}
