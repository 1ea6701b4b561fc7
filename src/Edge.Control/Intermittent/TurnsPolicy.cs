using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Intermittent;

/// <summary>
/// The guard of a tank that is aerated in turns. Without air nothing nitrifies, so in each rest the ammonium rises as fast as
/// the sewer brings it. That tests the probe many times a day, whatever the law does and however the sludge fares.
/// </summary>
internal sealed class TurnsPolicy(OutputRange range, IntermittentTuning times) : GuardPolicy
{
    private const int FlatHours = 6;
    private const int HalfDay = Trace.Day / 2;

    // mg N/L an hour. Sewage of 20 mg N/L in a tank of three days gives nearly twice as much.
    private const double LeastRise = 0.15;

    // Of the PLC's share of air, since there may be a backlog to work off.
    private const double Margin = 1.1;

    public override IEnumerable<Witness> Witnesses =>
    [
        new("flat", Role.AmmoniumOut, "it does not rise while the air rests", IsFlat) { QuietHours = FlatHours },
        new("low", Role.AmmoniumOut, "it rises under half as fast as usual while the air rests", IsLow)
        {
            QuietHours = FlatHours,
            NeedsUsualDay = true,
        },
        new("flat", Role.Oxygen, "it does not fall while the air rests, and it may mislead the PLC too", KeepsOxygen) { QuietHours = FlatHours },
    ];

    public override string WhileUnsure => "Edge runs the usual day as a timer, with no less air than the PLC gave.";

    public override string WhileHigh => "Edge gives the most air that its times allow.";

    /// <summary>Only the law may switch the air, since it keeps the least and most times.</summary>
    public override void Instruct(LawInput law, in Findings found, Diary diary) =>
        law.LeastShare = found.IsHigh ? 1 : NeedsFloor(found) ? Math.Min(Margin * diary.Rests!.PlcShare, LearnedDay.MostShare) : 0;

    public override double SafeSide(int output, double wanted, in Findings found, Diary diary, LawInput input)
    {
        var plc = double.IsNaN(diary.PlcLevel(0)) ? (range.Min + range.Max) / 2 : diary.PlcLevel(0);
        var floor = found.IsHigh ? range.Max : NeedsFloor(found) ? Math.Min(plc, range.Max) : 0;
        return wanted > 0 ? Math.Max(wanted, floor) : 0;
    }

    private static bool NeedsFloor(in Findings found) => found is { IsUnsure: true, IsRetrying: false };

    /// <summary>A DO that lies at zero is no fault. One that lies above it through runs and rests is.</summary>
    private static bool? KeepsOxygen(Diary diary, bool standing)
    {
        var (oxygen, resting) = (diary[Role.Oxygen].Last(FlatHours), diary.Rests!.Share(FlatHours));
        var switched = resting * FlatHours > 0.5 && diary.Applied(0).Last(FlatHours).Spread > 0.1;
        return Witness.Verdict(oxygen is { Mean: > 0.3, Spread: < 0.02 } && (standing || switched), oxygen.Mean);
    }

    /// <summary>Without a usual day it takes longer, since a night's load can be small.</summary>
    private bool? IsFlat(Diary diary, bool standing)
    {
        var rests = diary.Rests!;

        // Behind a first tank that has left no ammonium, short rests show nothing. A probe that reads low by a fault gets long ones.
        var (probe, mostRest) = (diary[Role.AmmoniumOut], (times.MaxOff - RestDiary.Settles) / (times.MaxOff + times.MinOn));
        var hasSpareAir = probe.Last(FlatHours).Mean < diary.Target / 3 && rests.Share(FlatHours) < 0.8 * mostRest;

        // A probe that reads high is followed anyway, and has an alarm of its own.
        var readsHigh = probe.Last(HalfDay).Highest > HighOutlet.WellAbove(diary.Target);
        if (!standing && (hasSpareAir || readsHigh))
        {
            return false;
        }

        var usual = rests.UsualRise(FlatHours);
        if (!standing && usual > 4 * LeastRise && rests.Rise(FlatHours) < 0.15 * usual)
        {
            return true;
        }

        var rise = rests.Rise(standing ? Trace.Day : HalfDay);
        return Witness.Verdict(rise < LeastRise || (standing && RiseOverUsual(diary) < 0.5 && !HasRecovered(rests)), rise);
    }

    /// <summary>Behind a first tank, air to spare slows the rise too. So a probe is accused only on the usual air or less.</summary>
    private static bool? IsLow(Diary diary, bool standing)
    {
        var share = RiseOverUsual(diary);
        var moreAir = diary.Applied(0).Last(Trace.Day).Mean > Margin * diary.Applied(0).UsualDay.Mean;
        return Witness.Verdict(standing ? share < 0.7 && !HasRecovered(diary.Rests!) : share < 0.5 && !moreAir, share);
    }

    /// <summary>Over the latest day. A load that has fallen slows the rise as well, which is allowed for as far as the flow shows it.</summary>
    private static double RiseOverUsual(Diary diary)
    {
        var (rests, flow) = (diary.Rests!, diary[Role.WaterFlow]);
        var load = flow.Last(Trace.Day).Mean / flow.UsualDay.Mean;
        return rests.Rise(Trace.Day) / rests.UsualRise(Trace.Day) / (load < 1 ? load : 1);
    }

    /// <summary>On the safe side a sound probe may not reach its usual rise, but its mending shows as a jump from the day before.</summary>
    private static bool HasRecovered(RestDiary rests) => rests.Rise(HalfDay) > 2 * Math.Max(rests.EarlierRise(HalfDay), LeastRise / 2);
}
