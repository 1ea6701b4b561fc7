using Edge.Control.Signals;

namespace Edge.Control.Guard;

/// <summary>The tests that suit any loop. docs/methods/guard.md gives the reason for each number.</summary>
internal static class Witnesses
{
    /// <summary>A probe that rests through hours in which it usually swings by more than <paramref name="leastSwing"/>.</summary>
    /// <param name="role">The probe.</param>
    /// <param name="leastSwing">As a standard deviation of hourly means.</param>
    /// <param name="isExplained">Whether something other than a fault explains that it rests at this level.</param>
    /// <param name="hours">For how long it must rest, 24 at most.</param>
    public static Witness Flat(Role role, double leastSwing, Func<Diary, double, bool>? isExplained = null, int hours = 12) => new(
        "flat", role, $"it has hardly moved for {hours} hours, in which it usually swings", (diary, standing) =>
        {
            var trace = diary[role];
            if (standing)
            {
                return IsLifeless(trace);
            }

            var (latest, usual) = (trace.Last(hours), trace.Usual(hours));
            var flat = usual.Spread > leastSwing && latest.Spread < 0.15 * usual.Spread && !(Likeness(trace, hours) > 0.6);

            // A high reading is to be acted on, whether or not it moves.
            var high = latest.Mean > Math.Max(trace.UsualDay.Highest, HighOutlet.WellAbove(diary.Target));
            var excused = high || LoadRests(diary, hours) || isExplained?.Invoke(diary, latest.Mean) == true;
            return Witness.Verdict(flat && !excused, latest.Spread, usual.Spread);
        });

    /// <summary>An input that has fallen under a quarter of what it usually is at that time of day.</summary>
    public static Witness Gone(Role role, int hours) => new(
        "gone", role, $"for {hours} hours it has read under a quarter of what is usual, and rain does not explain that", (diary, standing) =>
        {
            // Rain dilutes a concentration by as much as it raises the flow.
            var flow = diary[Role.WaterFlow];
            var dilution = flow.Last(hours).Mean / flow.Usual(hours).Mean;
            var share = diary[role].Last(hours).Mean / diary[role].Usual(hours).Mean * (dilution > 1 ? dilution : 1);
            return Witness.Verdict(share < (standing ? 0.4 : 0.25), share);
        })
    { QuietHours = hours };

    /// <summary>Behind a balancing tank, an outlet may rest because the flow and the inlet both do.</summary>
    public static bool LoadRests(Diary diary, int hours)
    {
        return Rests(Role.WaterFlow) && (Rests(Role.AmmoniumIn) || Rests(Role.NitrateIn));

        bool Rests(Role role) => diary[role].Last(hours) is var latest && latest.Spread < 0.02 * latest.Mean;
    }

    /// <summary>
    /// On the safe side even a sound probe swings less than usual. So it has come back to life once it swings
    /// by a good part of the usual, or follows the usual day's shape at any size.
    /// </summary>
    private static bool? IsLifeless(Trace trace)
    {
        var (latest, usual) = (trace.Last(Trace.Day), trace.Usual(Trace.Day));
        var swings = latest.Spread > 0.3 * usual.Spread || Likeness(trace, Trace.Day) > 0.5;
        return Witness.Verdict(!swings, latest.Spread);
    }

    /// <summary>The correlation of the latest hours with the usual day.</summary>
    private static double Likeness(Trace trace, int hours)
    {
        var (latest, usual) = (trace.Last(hours), trace.Usual(hours));
        var sum = 0.0;
        for (var i = 0; i < hours; i++)
        {
            var product = (trace.Hours[i] - latest.Mean) * (trace.UsualHours[i] - usual.Mean);
            sum += double.IsNaN(product) ? 0 : product;
        }

        return sum / (hours * latest.Spread * usual.Spread);
    }
}
