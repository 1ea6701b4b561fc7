using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>The guard of a loop that removes ammonium with air. Too much air costs money and too little pollutes, so more is safe.</summary>
/// <param name="ranges">Of each output that gives air. They come first among the loop's outputs.</param>
internal class AirPolicy(IReadOnlyList<OutputRange> ranges) : GuardPolicy
{
    public override IEnumerable<Witness> Witnesses =>
    [
        Guard.Witnesses.Flat(Role.AmmoniumOut, leastSwing: 0.5),
        Guard.Witnesses.Gone(Role.AmmoniumIn, hours: 4),
        new("noise", Role.AmmoniumOut, "it has shown nothing but noise for a day, though Edge has taken air away", ShowsOnlyNoise)
        {
            QuietHours = Trace.Day / 2,
        },
        new("low", Role.AmmoniumOut, "it reads far less than this load and this air have ever left, and nitrifiers do not grow so fast", IsTooGood),
    ];

    public override string WhileUnsure => "Edge gives the usual day's air, and no less than the PLC did.";

    public override string WhileHigh => "Edge gives the most air that it may.";

    public override double StandIn(LoopInput input, Trace trace) => input.Use == InputUse.Feedforward ? trace.UsualNow : double.NaN;

    public override double SafeSide(int output, double wanted, in Findings found, Diary diary, LawInput input)
    {
        if (output >= ranges.Count)
        {
            return wanted;
        }

        var floor = found.IsHigh ? ranges[output].Max : found.IsUnsure ? Floor(output, diary) : wanted;
        return double.IsFinite(floor) ? Math.Max(wanted, floor) : wanted;
    }

    /// <summary>How much the air speeds the nitrifiers up, in any unit.</summary>
    protected virtual double Pace(double air) => air / (0.5 + air);

    private double Floor(int output, Diary diary)
    {
        var (range, plc, usual) = (ranges[output], diary.PlcLevel(output), diary.Applied(output).UsualNow);
        var level = double.IsNaN(plc) ? (range.Min + range.Max) / 2 : plc;
        return Math.Min(usual > level ? usual : level, range.Max);
    }

    /// <summary>Needs no usual day, so it also finds a probe that was dead from the start. Sewage always has a daily swing.</summary>
    private bool? ShowsOnlyNoise(Diary diary, bool standing)
    {
        var day = diary[Role.AmmoniumOut].Last(Trace.Day);
        var takesAway = diary.Applied(0).Last(Trace.Day / 4).Mean < 0.9 * diary.PlcLevel(0);
        var noise = day.Spread < 0.25 && day.Roughness > (standing ? 0.7 : 1.1);
        return Witness.Verdict(noise && (standing || (takesAway && !Guard.Witnesses.LoadRests(diary, Trace.Day))), day.Spread);
    }

    /// <summary>capacity = load / (S/(1 + S) · pace(air)), over the latest day against the usual one.</summary>
    private bool? IsTooGood(Diary diary, bool standing)
    {
        var (outlet, inlet, flow, air) = (diary[Role.AmmoniumOut], diary[Role.AmmoniumIn], diary[Role.WaterFlow], diary.Applied(0));
        double load = 0, usualLoad = 0, work = 0, usualWork = 0, known = 0;
        for (var i = 0; i < Trace.Day; i++)
        {
            var (came, usuallyComes) = (flow.Hours[i] * inlet.Hours[i], flow.UsualHours[i] * inlet.UsualHours[i]);
            var (done, usuallyDone) = (Work(outlet.Hours[i], air.Hours[i]), Work(outlet.UsualHours[i], air.UsualHours[i]));
            if (!double.IsNaN(came + usuallyComes + done + usuallyDone))
            {
                (load, usualLoad) = (load + came, usualLoad + usuallyComes);
                (work, usualWork) = (work + done, usualWork + usuallyDone);
                known++;
            }
        }

        var gain = known < 0.75 * Trace.Day ? double.NaN : load / work / (usualLoad / usualWork);
        var share = outlet.Last(Trace.Day).Mean / outlet.Usual(Trace.Day).Mean;
        return Witness.Verdict(gain > 1.5 && share < 0.6 && outlet.UsualDay.Mean > 0.5, gain, share);

        double Work(double ammonium, double given) => ammonium / (1 + ammonium) * Pace(given);
    }
}
