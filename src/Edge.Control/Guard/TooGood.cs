using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>
/// Accuses an ammonium probe that suddenly reads far less than the load and the air explain: nitrifiers do not grow so fast.
/// A wrong gain lowers the night as much as the peak, and a light load mostly the peak, so days are compared by geometric means.
/// </summary>
/// <param name="airEffect">By how many per cent the outlet falls for one per cent more air.</param>
internal sealed class TooGood(double airEffect)
{
    // The outlet moves about three times as fast as the load. Each side, and that of the air, is taken so that doubt favours the probe.
    private const double FallingLoadEffect = 4;
    private const double RisingLoadEffect = 2;
    private const double FallingAirShare = 0.65;

    private const double Acquitted = 0.7;
    private const double MoreAir = 0.15;

    public Witness Witness => new(
        "low", Role.AmmoniumOut, "it has fallen far below what the load and the air explain, and nitrifiers do not grow so fast", Accuses)
    { NeedsUsualDay = true };

    public bool IsFarBetterThanUsual(Diary diary) => Share(Today(diary), Usual(diary)) < Least(diary);

    /// <summary>If such days became the usual ones, the recovery from them would look too good.</summary>
    public bool IsFarWorseThanUsual(Diary diary) => Share(Usual(diary), Today(diary)) < Least(diary);

    private static bool KnowsLoad(Diary diary) => !double.IsNaN(diary[Role.AmmoniumIn].UsualDay.Mean);

    /// <summary>The flow alone says little of the load, so it then takes more to accuse the probe.</summary>
    private static double Least(Diary diary) => KnowsLoad(diary) ? 0.63 : 0.42;

    private static Logarithms Today(Diary diary) => DayOf(diary, trace => trace.Hours[..Trace.Day]);

    private static Logarithms Yesterday(Diary diary) => DayOf(diary, trace => trace.Hours[Trace.Day..]);

    private static Logarithms Usual(Diary diary) => DayOf(diary, trace => trace.UsualHours);

    private bool? Accuses(Diary diary, bool standing)
    {
        var (today, yesterday, usual) = (Today(diary), Yesterday(diary), Usual(diary));
        var share = Share(today, usual);
        if (standing)
        {
            // A mended probe shows as a rise from one day to the next, whatever the air does to this plant.
            var hasRisen = Math.Abs(today.Air - yesterday.Air) < MoreAir && Share(yesterday, today) < 0.5;
            return Witness.Verdict(share < Acquitted && !hasRisen, share);
        }

        // How far more air lowers the outlet differs too much between plants. So a day with more air than usual proves nothing.
        var hadMore = yesterday.Air > usual.Air + MoreAir;
        var hasMore = today.Air > usual.Air + MoreAir;
        var sudden = hadMore || Share(today, yesterday) < Least(diary);
        return Witness.Verdict(share < Least(diary) && sudden && !hasMore, share);
    }

    /// <summary>The outlet, over what the other day would have left at this load and air: S ∝ load^a / air^b.</summary>
    private double Share(Logarithms day, Logarithms other)
    {
        var load = day.Load - other.Load;
        var loadEffect = (load < 0 ? FallingLoadEffect : RisingLoadEffect) - (day.KnowsLoad ? 0 : RisingLoadEffect);
        var air = day.Air - other.Air;
        var effect = airEffect * (air < 0 ? FallingAirShare : 1);
        return Math.Exp(day.Outlet - other.Outlet - (loadEffect * load) + (effect * air));
    }

    private static Logarithms DayOf(Diary diary, Func<Trace, ReadOnlySpan<double>> hoursOf)
    {
        var knowsLoad = KnowsLoad(diary);
        var outlet = hoursOf(diary[Role.AmmoniumOut]);
        var inlet = hoursOf(diary[Role.AmmoniumIn]);
        var flow = hoursOf(diary[Role.WaterFlow]);
        var air = hoursOf(diary.Applied(0));
        double outlets = 0, loads = 0, airs = 0, known = 0;
        for (var i = 0; i < Trace.Day; i++)
        {
            var load = flow[i] * (knowsLoad ? inlet[i] : 1);
            if (outlet[i] >= 0 && load >= 0 && air[i] > 0)
            {
                outlets += Math.Log(outlet[i] + Trace.Resolution);
                loads += load;
                airs += Math.Log(air[i]);
                known++;
            }
        }

        known = known < 0.75 * Trace.Day ? double.NaN : known;
        return new Logarithms(outlets / known, Math.Log(loads / known), airs / known, knowsLoad);
    }

    private readonly record struct Logarithms(double Outlet, double Load, double Air, bool KnowsLoad);
}
