using Edge.Estimators.State;
using Edge.Estimators.VirtualAmmonium;

namespace Edge.Control.Aeration.Virtual;

/// <summary>
/// Each zone's usual DO setpoint by the quarter hour, up to the moment at which the probe went.
/// The guard's usual day will not do as a floor: it leaves the last two days out, in case the probe lied in them.
/// </summary>
internal sealed class UsualOxygen(int zones) : IPersistent
{
    private const double NewestWeight = 0.2;

    private readonly double[] _setpoints = [.. Enumerable.Repeat(double.NaN, zones * AirRow.PerDay)];

    /// <summary>mg/L in the quarter hour that began with this row; NaN where no tag has told.</summary>
    public double After(long row, int zone) => (_setpoints[Slot(row, zone)] + _setpoints[Slot(row + 1, zone)]) / 2;

    /// <param name="row">Counts quarter hours.</param>
    /// <param name="zone">Its place among the outputs.</param>
    /// <param name="applied">mg/L as that row ended. NaN changes nothing.</param>
    public void Learn(long row, int zone, double applied)
    {
        ref var usual = ref _setpoints[Slot(row, zone)];
        if (!double.IsNaN(applied))
        {
            usual = double.IsNaN(usual) ? applied : usual + (NewestWeight * (applied - usual));
        }
    }

    public void Persist(StateArchive archive) => archive.Values("setpoints", _setpoints);

    private static long Slot(long row, int zone) => (zone * AirRow.PerDay) + (row % AirRow.PerDay);
}
