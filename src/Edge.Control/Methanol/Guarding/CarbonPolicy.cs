using Edge.Control.Guard;
using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Methanol.Guarding;

/// <summary>
/// The guard of a denitrifier. Too little carbon pollutes and so does too much, so the safe dose is the usual one for the
/// inlet load, under the ceiling. Nitrogen is in mg N/L. docs/methods/guard.md gives the reason for each number.
/// </summary>
internal sealed class CarbonPolicy(MethanolTuning tuning, ControlledValue held) : GuardPolicy
{
    // Hours.
    private const int ShortWindow = 3;
    private const int Window = 6;
    private const int LongWindow = 8;

    // The safe dose leaves this much more than usual, so that a mended analyser has something to show.
    private const double Lean = 0.5;

    private readonly Role _outlet = held.LawRole();

    public override IEnumerable<Witness> Witnesses =>
    [
        new("unpaid", _outlet, $"it shows more nitrogen removed than the dose can pay for{OrStarved}", ShowsTooLittle) { QuietHours = 2 },
        new("flat", _outlet, $"it has not moved for hours, although the dose has{OrStarved}", IgnoresTheDose) { QuietHours = 2 },
        new("low", Role.NitrateIn, "it reads less than usual, and either never moves or shows less than the outlet does", InletIsLow) { QuietHours = 2 },
        new("low", Role.WaterFlow, "it reads far less than usual, yet each m³ seems to need far more carbon", FlowIsLow) { QuietHours = Window },
    ];

    public override string WhileUnsure => "Edge goes by the usual day in place of a doubted probe, and doses for the flow as it reads.";

    public override string WhileHigh => "Edge doses no more than the ceiling allows.";

    public override Func<Diary, bool, bool?> OwnHighTest => IsHigh;

    private string OrStarved => held == ControlledValue.Nitrite ? ". A filter that gets no carbon makes no nitrite either, so look at the pump too" : "";

    /// <summary>Feedback can take back too high a guess, but the ceiling would not let it make up for too low a one.</summary>
    public override double StandIn(LoopInput input, Trace trace) =>
        InputSet.SeenAs(input.Role) == Role.NitrateIn ? Math.Max(trace.UsualNow, 0.7 * trace.UsualDay.Highest) : base.StandIn(input, trace);

    public override double SafeSide(int output, double wanted, in Findings found, Diary diary, LawInput input)
    {
        if (!found.LacksFeedback)
        {
            return wanted;
        }

        var (carbon, inlet) = (tuning.Carbon, input[Role.NitrateIn].Value);
        var balance = new CarbonBalance(diary, carbon);
        var left = balance.LeftNow(inlet, doubted: found.IsUnsure ? _outlet : null);
        var ceiling = Math.Min(carbon.Ceiling(inlet - left, tuning.MaxCarbonOut), tuning.MaxDose);
        return carbon.ToPumpRate(Math.Min(balance.UsualDose(inlet, Lean), ceiling), input[Role.WaterFlow].Value);
    }

    /// <summary>Feedback makes up for an inlet that reads high. One that reads low pulls the ceiling down.</summary>
    private bool? InletIsLow(Diary diary, bool standing)
    {
        var (trace, balance) = (diary[Role.NitrateIn], new CarbonBalance(diary, tuning.Carbon));
        var (latest, usual) = (trace.Last(LongWindow), trace.UsualDay.Highest);
        var rests = latest.Spread < 0.005 * usual && !Guard.Witnesses.LoadRests(diary, LongWindow);
        if (standing)
        {
            return Witness.Verdict(rests || trace.Last(ShortWindow).Mean < 0.35 * usual, latest.Spread);
        }

        // An inlet that truly has no nitrate rests too, but then the outlet shows none either.
        var comes = !balance.HasNitrate || balance.Outlet(LongWindow) > diary.Target / 2;
        var inlet = trace.Last(ShortWindow).Mean;
        var impossible = inlet < 0.35 * usual && balance.Outlet(ShortWindow) > inlet + Carbon.InletMargin;
        return (rests && comes && inlet < 0.6 * usual) || impossible;
    }

    private bool? FlowIsLow(Diary diary, bool standing)
    {
        var flow = diary[Role.WaterFlow];
        var share = flow.Last(Window).Mean / flow.UsualDay.Lowest;
        var balance = new CarbonBalance(diary, tuning.Carbon);
        var needed = balance.Outlet(Window) > diary.Target / 2;
        return Witness.Verdict(share < 0.75 && needed && (standing || balance.Unpaid(ShortWindow) < -3), share);
    }

    /// <summary>Under the safe dose the balance always closes, so the probe is believed again once it shows about what it used to.</summary>
    private bool? ShowsTooLittle(Diary diary, bool standing)
    {
        var trace = diary[_outlet];
        if (standing)
        {
            var (shown, usual) = (trace.Last(LongWindow).Mean, trace.Usual(LongWindow).Mean);
            return Witness.Verdict(shown < 0.7 * (usual > diary.Target / 2 ? usual : diary.Target / 2) || Rests(diary, Window), shown);
        }

        var (unpaid, latest) = (new CarbonBalance(diary, tuning.Carbon).Unpaid(ShortWindow), trace.Last(ShortWindow).Mean);
        return Witness.Verdict(unpaid > 3 && latest < 1.25 * diary.Target, unpaid, latest);
    }

    /// <summary>Against a probe that rests, feedback pushes the dose away from the balance.</summary>
    private bool? IgnoresTheDose(Diary diary, bool standing)
    {
        var latest = diary[_outlet].Last(Window);
        if (standing || !Rests(diary, Window))
        {
            return Witness.Verdict(Rests(diary, Window), latest.Spread);
        }

        // Under good control a sound probe rests at the target, and for some hours near it.
        var error = (latest.Mean / diary.Target) - 1;
        var hours = Math.Abs(error) > 0.35 ? Window : Trace.Day / 2;
        var unpaid = new CarbonBalance(diary, tuning.Carbon).Unpaid(1);
        var starves = error < -0.1 && unpaid > 1.5;
        var floods = error > 0.1 && unpaid < -3 && !Guard.Witnesses.LoadRests(diary, hours);
        return Witness.Verdict(Rests(diary, hours) && (starves || floods), unpaid);
    }

    private bool Rests(Diary diary, int hours) => diary[_outlet].Last(hours).Spread < 0.03 * diary.Target;

    /// <summary>Nitrate counts beside nitrite, which a starved filter does not make. A filter without room is high every day at its peak.</summary>
    private bool? IsHigh(Diary diary, bool standing)
    {
        var balance = new CarbonBalance(diary, tuning.Carbon);
        var allowed = diary.Target + (held == ControlledValue.Nitrite && balance.HasNitrate ? tuning.GuardNitrate : 0);
        var (latest, level) = (balance.Outlet(Window), Math.Max(allowed, balance.UsualPeak()));
        var margin = Math.Clamp(level, 1, 2.5);
        return Witness.Verdict(latest > level + (standing ? margin / 2 : margin), latest);
    }
}
