using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>
/// Accuses an ammonium probe that suddenly reads far less than the load and the air explain: nitrifiers do not grow so fast.
/// A wrong gain lowers the night as much as the peak, and a light load mostly the peak, so days are compared by geometric means.
/// </summary>
/// <param name="airEffect">By how many per cent the outlet falls for one per cent more air.</param>
internal sealed class TooGood(double airEffect)
{
    /// <summary>The effect of a lane's DO.</summary>
    public const double OxygenEffect = 1.5;

    // The outlet moves about three times as fast as the load. Each side, and that of the air, is taken so that doubt favours the probe.
    private const double FallingLoadEffect = 4;
    private const double RisingLoadEffect = 2;
    private const double FallingAirShare = 0.57;

    private const double Acquitted = 0.7;

    // As differences of logarithms. An inlet probe drifts too, so a rising load may accuse the outlet only so far.
    private const double MoreAir = 0.15;
    private const double PeakScatter = 0.15;
    private const double MostByLoad = 0.25;

    public Witness Witness => new(
        "low", Role.AmmoniumOut, "it has fallen far below what the load and the air explain, and nitrifiers do not grow so fast", Accuses)
    { NeedsUsualDay = true };

    /// <summary>The latest day's outlet, over what the usual day would have left at its load and air; NaN when that is not known.</summary>
    public double ShareOfUsual(Diary diary)
    {
        // A usual day that missed the target by far is no standard: to do better than it is only right.
        var usual = Usual(diary);
        var missed = Math.Exp(usual.MeanOutlet) / (1.25 * diary.Target);
        return Share(Today(diary), usual) * Math.Max(1, missed);
    }

    /// <summary>The same with no benefit of the doubt, for a probe that has been caught out in another way.</summary>
    public double FairShareOfUsual(Diary diary) => FairShare(Today(diary), Usual(diary));

    /// <summary>A mend shows as a rise from one day to the next, whatever the air does to this plant.</summary>
    public bool HasRisen(Diary diary)
    {
        var (today, yesterday) = (Today(diary), Yesterday(diary));
        return Math.Abs(today.Air - yesterday.Air) < 3 * MoreAir && FairShare(today, yesterday) > 2;
    }

    public bool IsFarBetterThanUsual(Diary diary) => ShareOfUsual(diary) < Least(diary);

    /// <summary>If such days became the usual ones, the recovery from them would look too good.</summary>
    public bool IsFarWorseThanUsual(Diary diary) => Share(Usual(diary), Today(diary)) < Least(diary);

    private static double Least(Diary diary) => DayFigures.GaugeOf(diary) switch
    {
        LoadGauge.Inlet => 0.63,
        LoadGauge.Air => 0.55,

        // The flow alone says little of the load, so it then takes more to accuse the probe.
        _ => 0.42,
    };

    private static DayFigures Today(Diary diary) => DayFigures.Of(diary, trace => trace.Hours[..Trace.Day]);

    private static DayFigures Yesterday(Diary diary) => DayFigures.Of(diary, trace => trace.Hours[Trace.Day..]);

    private static DayFigures Usual(Diary diary) => DayFigures.Of(diary, trace => trace.UsualHours);

    private bool? Accuses(Diary diary, bool standing)
    {
        var (today, yesterday, usual) = (Today(diary), Yesterday(diary), Usual(diary));
        var share = ShareOfUsual(diary);
        if (standing)
        {
            // A probe that shows the target even on the safe side cannot be reading a third of the truth.
            var showsTarget = today.MeanOutlet > Math.Log(diary.Target);
            return Witness.Verdict(share < Acquitted && !HasRisen(diary) && !showsTarget, share);
        }

        // How far more air lowers the outlet differs too much between plants. So a day with more air than usual proves nothing.
        var hadMore = yesterday.Air > usual.Air + MoreAir;
        var hasMore = today.Air > usual.Air + (hadMore ? MoreAir / 5 : MoreAir);
        var sudden = hadMore || !(Share(today, yesterday) >= Least(diary));
        return Witness.Verdict(share < Least(diary) && sudden && !hasMore, share);
    }

    private double FairShare(DayFigures day, DayFigures other) => Math.Sqrt(Share(day, other) / Share(other, day));

    /// <summary>The outlet, over what the other day would have left at this load and air: S ∝ load^a / air^b.</summary>
    private double Share(DayFigures day, DayFigures other)
    {
        // A wrong gain lowers both means alike, so the one that has fallen less counts.
        var outlet = Math.Max(day.Outlet - other.Outlet, day.MeanOutlet - other.MeanOutlet - PeakScatter);

        var load = day.Load - other.Load;
        var loadEffect = (load < 0 ? FallingLoadEffect : RisingLoadEffect) - (day.Gauge == LoadGauge.Flow ? RisingLoadEffect : 0);
        var byLoad = Math.Min(loadEffect * load, MostByLoad);

        var air = day.Air - other.Air;
        var byAir = -airEffect * (air < 0 ? FallingAirShare : 1) * air;
        return Math.Exp(outlet - byLoad - byAir);
    }
}
