using Edge.Control.Alarms;
using Edge.Estimators.State;
using Edge.Estimators.VirtualAmmonium;

namespace Edge.Control.Aeration.Virtual;

/// <summary>Asks for a grab sample when the air and the ammonium probe disagree. It changes nothing in control.</summary>
internal sealed class ProbeHint : IPersistent
{
    private static readonly AlarmKind Low = Kind("has read lower for about a day than the lane's air suggests");
    private static readonly AlarmKind High = Kind("has read higher for about a day than the lane's air suggests");
    private static readonly AlarmKind Flat = Kind("has hardly moved for eight hours, in which the lane's air suggests that the ammonium did");

    private ProbeDoubt _doubt;
    private int _quietRows;

    /// <summary>For the manual.</summary>
    public static IEnumerable<AlarmKind> Examples => [Kind("has read lower, higher or flatter than the lane's air suggests")];

    public AlarmKind? Alarm => _doubt switch { ProbeDoubt.Low => Low, ProbeDoubt.High => High, ProbeDoubt.Flat => Flat, _ => null };

    /// <summary>Call once a quarter hour. The hint stands until the two have been seen to agree for a day.</summary>
    public void Hear(VirtualProbe probe)
    {
        if (probe.Doubt != ProbeDoubt.None)
        {
            _doubt = _doubt == ProbeDoubt.None ? probe.Doubt : _doubt;
            _quietRows = 0;
        }
        else if (_doubt != ProbeDoubt.None && !double.IsNaN(probe.Departure) && ++_quietRows >= AirRow.PerDay)
        {
            End();
        }
    }

    public void End() => (_doubt, _quietRows) = (ProbeDoubt.None, 0);

    public void Persist(StateArchive archive)
    {
        archive.Choice("doubt", ref _doubt);
        archive.Value("quietRows", ref _quietRows);
    }

    private static AlarmKind Kind(string what) => new(
        "ammonium-disagrees", AlarmPriority.Low, $"AmmoniumOut {what}. Control still believes it.",
        "Take a grab sample, and enter it. If it agrees with the probe, this ends: the air meter, the diffusers or the sludge has changed.");
}
