using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>The guard of a loop that removes ammonium with air. Too much air costs money and too little pollutes, so more is safe.</summary>
/// <param name="ranges">Of each output that gives air. They come first among the loop's outputs.</param>
internal class AirPolicy(IReadOnlyList<OutputRange> ranges) : GuardPolicy
{
    private const int Hours = 6;

    public override IEnumerable<Witness> Witnesses =>
    [
        Guard.Witnesses.Flat(Role.AmmoniumOut, leastSwing: 0.5, IsRestExplained, hours: 20),
        Guard.Witnesses.Gone(Role.AmmoniumIn, hours: 4),
        new("noise", Role.AmmoniumOut, "it has shown nothing but noise for a day",
            (diary, standing) => !standing && UsuallyRests(diary) ? false : ShowsOnlyNoise(diary, standing))
        { QuietHours = Trace.Day / 2 },
        new("silence", Role.AmmoniumOut, "it has shown nothing but noise for a week", ShowsOnlyNoise)
        { PatienceHours = 6 * Trace.Day, QuietHours = Trace.Day / 2 },
        Comparison.Witness,
        new("gone", Role.Oxygen, "it shows next to no oxygen, yet the ammonium is being removed", ShowsNoOxygen) { QuietHours = Hours },
    ];

    public override string WhileUnsure => "Edge gives the usual day's air, and no less than the PLC did.";

    public override string WhileHigh => "Edge gives the most air that it may.";

    /// <summary>By how many per cent the outlet falls for one per cent more of the setpoint.</summary>
    protected virtual double AirEffect => TooGood.OxygenEffect;

    protected TooGood Comparison => field ??= new TooGood(AirEffect);

    public override bool IsUnusual(Diary diary, bool isHigh) => Comparison.IsFarWorseThanUsual(diary);

    public override double StandIn(LoopInput input, Trace trace) => input.Use == InputUse.Feedforward ? trace.UsualNow : double.NaN;

    public override double SafeSide(int output, double wanted, in Findings found, Diary diary, LawInput input)
    {
        if (output >= ranges.Count)
        {
            return wanted;
        }

        // A retrial proves something only on the very air that is usual.
        var usual = diary.Applied(output).UsualNow;
        if (found is { IsRetrying: true, IsHigh: false } && !IsLoadHigh(diary) && !double.IsNaN(usual))
        {
            return usual;
        }

        var floor = found.IsHigh ? ranges[output].Max : found.IsUnsure ? Floor(output, diary) : wanted;
        return double.IsFinite(floor) ? Math.Max(wanted, floor) : wanted;
    }

    /// <summary>More air than usual can press a sound outlet flat against its floor.</summary>
    protected virtual bool IsRestExplained(Diary diary, double level)
    {
        var air = diary.Applied(0);
        var isLow = level < diary[Role.AmmoniumOut].UsualDay.Mean / 2;
        return isLow && air.Last(Trace.Day).Mean > 1.15 * air.UsualDay.Mean && !Comparison.IsFarBetterThanUsual(diary);
    }

    private static bool? ShowsNoOxygen(Diary diary, bool standing)
    {
        var share = diary[Role.Oxygen].Last(Hours).Highest / diary.Applied(0).Last(Hours).Mean;
        var outlet = diary[Role.AmmoniumOut];
        var removed = outlet.Last(Hours).Mean < Math.Max(diary.Target, outlet.Usual(Hours).Mean);
        return Witness.Verdict(share < 0.25 && (standing || removed), share);
    }

    /// <summary>In summer a lightly loaded lane leaves next to nothing even on little air, and has been seen to get there by degrees.</summary>
    private bool UsuallyRests(Diary diary) =>
        diary.Age > TimeSpan.FromDays(7)
        && diary[Role.AmmoniumOut].UsualDay is { Mean: < 1, Spread: < 0.5 }
        && diary.Applied(0).UsualDay.Mean < 0.9 * PlcLevel(0, diary);

    private static bool IsLoadHigh(Diary diary)
    {
        var (flow, inlet) = (diary[Role.WaterFlow], diary[Role.AmmoniumIn]);
        var water = flow.Last(Hours).Mean / flow.Usual(Hours).Mean;
        var strength = inlet.Last(Hours).Mean / inlet.Usual(Hours).Mean;
        return water > 1.15 || water * strength > 1.05;
    }

    private double Floor(int output, Diary diary) =>
        Math.Min(double.MaxNumber(diary.Applied(output).UsualNow, PlcLevel(output, diary)), ranges[output].Max);

    /// <summary>Until the PLC has been seen to control, the middle of the range stands for its setpoint.</summary>
    private double PlcLevel(int output, Diary diary) =>
        double.IsNaN(diary.PlcLevel(output)) ? (ranges[output].Min + ranges[output].Max) / 2 : diary.PlcLevel(output);

    /// <summary>Needs no usual day, so it also finds a probe that was dead from the start. Sewage always has a daily swing.</summary>
    private bool? ShowsOnlyNoise(Diary diary, bool standing)
    {
        var day = diary[Role.AmmoniumOut].Last(Trace.Day);

        // Ample air leaves nothing for a sound probe to show, and a high reading is to be acted on.
        var takesAway = diary.Applied(0).Last(Trace.Day).Mean < 0.9 * PlcLevel(0, diary);
        var shouldSwing = (takesAway || day.Mean > 0.7) && day.Mean < HighOutlet.WellAbove(diary.Target);
        var noise = day.Spread < 0.25 && day.Roughness > (standing ? 1 : 1.2);
        var excused = IsRestExplained(diary, day.Mean) || Guard.Witnesses.LoadRests(diary, Trace.Day);
        return Witness.Verdict(noise && (standing || (shouldSwing && !excused)), day.Spread);
    }
}
