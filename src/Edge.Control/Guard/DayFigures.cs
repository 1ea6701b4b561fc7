using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>What tells a loop its load, the best first.</summary>
internal enum LoadGauge
{
    /// <summary>The flow times the inlet ammonium.</summary>
    Inlet,

    /// <summary>The oxygen that the air dissolves, which is what the sludge breathes.</summary>
    Air,

    /// <summary>The flow, or nothing at all.</summary>
    Flow,
}

/// <summary>One day of a unit that removes ammonium, as natural logarithms. They are NaN unless three hours in four are known.</summary>
/// <param name="Outlet">Of the outlet's geometric mean.</param>
/// <param name="MeanOutlet">Of its plain mean.</param>
/// <param name="Load">Of the mean load, in any unit.</param>
/// <param name="Air">Of the geometric mean of the applied setpoint.</param>
/// <param name="Gauge">What the load was told by.</param>
internal readonly record struct DayFigures(double Outlet, double MeanOutlet, double Load, double Air, LoadGauge Gauge)
{
    /// <summary>mg/L.</summary>
    private const double Saturation = 9;

    public static LoadGauge GaugeOf(Diary diary) =>
        IsKnown(diary[Role.AmmoniumIn]) ? LoadGauge.Inlet : IsKnown(diary[Role.AirFlow]) ? LoadGauge.Air : LoadGauge.Flow;

    /// <param name="diary">The loop's.</param>
    /// <param name="hoursOf">Picks the day's 24 hours from a signal.</param>
    public static DayFigures Of(Diary diary, Func<Trace, ReadOnlySpan<double>> hoursOf)
    {
        var gauge = GaugeOf(diary);
        var knowsFlow = IsKnown(diary[Role.WaterFlow]);
        var outlet = hoursOf(diary[Role.AmmoniumOut]);
        var inlet = hoursOf(diary[Role.AmmoniumIn]);
        var flow = hoursOf(diary[Role.WaterFlow]);
        var blown = hoursOf(diary[Role.AirFlow]);
        var applied = hoursOf(IsKnown(diary.Applied(0)) ? diary.Applied(0) : diary[Role.Oxygen]);
        double outlets = 0, sum = 0, loads = 0, airs = 0, known = 0;
        for (var i = 0; i < Trace.Day; i++)
        {
            var water = knowsFlow ? flow[i] : 1;
            var load = gauge switch
            {
                LoadGauge.Inlet => water * inlet[i],
                LoadGauge.Air => blown[i] * (Saturation - applied[i]),
                _ => water,
            };
            if (outlet[i] >= 0 && load >= 0 && applied[i] > 0)
            {
                outlets += Math.Log(outlet[i] + Trace.Resolution);
                sum += outlet[i] + Trace.Resolution;
                loads += load;
                airs += Math.Log(applied[i]);
                known++;
            }
        }

        known = known < 0.75 * Trace.Day ? double.NaN : known;
        return new DayFigures(outlets / known, Math.Log(sum / known), Math.Log(loads / known), airs / known, gauge);
    }

    private static bool IsKnown(Trace trace) => !double.IsNaN(trace.UsualDay.Mean);
}
