using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Nitrifier;

/// <summary>A filter's setpoint is its air flow, and its model rests on the meter of that flow.</summary>
internal sealed class NitrifierGuard(LawSetup setup) : AirPolicy(setup.Outputs)
{
    private const int Hours = 2;

    public override IEnumerable<Witness> Witnesses =>
    [
        .. base.Witnesses,
        new("unanswered", Role.AirFlow, "it reads under half the air that the PLC asks for, so the meter or the blower has failed", (diary, _) =>
        {
            var share = diary[Role.AirFlow].Last(Hours).Mean / diary.Applied(0).Last(Hours).Mean;
            return Witness.Verdict(share < 0.5, share);
        })
        { QuietHours = Hours },
    ];

    protected override double AirEffect => 2.3;

    /// <summary>A filter answers within minutes, so the law can hold its outlet still at the target. It cannot do so on any air at all.</summary>
    protected override bool IsRestExplained(Diary diary, double level)
    {
        var hasMore = diary.Applied(0).Last(Trace.Day).Lowest > diary.Applied(0).UsualDay.Mean;
        var airFits = !Comparison.IsFarBetterThanUsual(diary) && !(hasMore && Comparison.IsFarWorseThanUsual(diary));
        return (airFits && Math.Abs(level - diary.Target) < 0.1 * diary.Target) || base.IsRestExplained(diary, level);
    }
}
