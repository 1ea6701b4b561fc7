using Edge.Estimators.Lane;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Planning;

/// <summary>
/// The feedback that holds the target: how many kWh it is worth to remove one more kg of ammonium. Air is least when this price
/// is the same on good days and bad, so it moves as slowly as a month's mean allows.
/// </summary>
/// <remarks>
/// It works in slack, 1/√(price + <see cref="Offset"/>), with which a day's ammonium rises about linearly. It estimates the slack
/// that meets the target on a usual day, and departs from that to pay back what the last weeks were off. Errors are in targets.
/// </remarks>
internal sealed class AmmoniumPrice : IPersistent
{
    // kWh/kg N.
    private const double Usual = 12;
    private const double Least = 1;
    private const double Most = 300;
    private const double Offset = 13;

    /// <summary>The slack below that of the highest price over which feedback lifts the zones to their highest DO.</summary>
    private const double Lifting = 0.01;

    /// <summary>The error that a unit of slack makes, at a target of 1 mg N/L.</summary>
    private const double Sensitivity = 8.8;

    // The usual day is a mean over this many days. The first guess counts as a few of them.
    private const double MemoryDays = 18;
    private const double GuessDays = 4;

    // Rain is no usual day, so a day teaches no more than this. The margin leaves room for the rest of it.
    private const double LargestLesson = 0.38;
    private const double RainMargin = 0.035;

    // The error that a fall of 1 in the logarithm of the lane's reserve makes, and the days over which that is believed.
    private const double ReserveLeverage = 1.7;
    private const double ReserveDays = 10;
    private const double SettlingDays = 3;

    // The debt is the error summed over days. A day pays back a share of it, a share of its cube, and a share of the last day's error.
    private const double Payback = 0.044;
    private const double CubicPayback = 0.02;
    private const double PromptPayback = 0.21;
    private const double DebtDays = 45;
    private const double LargestDebt = 7;

    // At the end of its range the price forgets within days what it could not mend: next month does not have to make up for it.
    private const double DebtDaysAtLeast = 7;
    private const double DebtDaysAtMost = 3;

    /// <summary>No day counts for more than this.</summary>
    private const double LargestError = 3;

    private static readonly double Tightest = SlackOf(Most) - Lifting;
    private static readonly double Loosest = SlackOf(Least);

    private readonly FlowMean _day = new();
    private double _usualSlack = SlackOf(Usual);
    private double _error;
    private double _intended;
    private double _debt;
    private double _days;
    private double _reserve = double.NaN;
    private double _target = double.NaN;

    /// <summary>kWh/kg N.</summary>
    public double Value => Math.Clamp((1 / (Slack * Slack)) - Offset, Least, Most);

    /// <summary>Beyond the highest price, from 0 to 1: the share of the way to the highest DO that feedback adds to any plan.</summary>
    public double Excess => Math.Max(0, 1 - ((Slack - Tightest) / Lifting));

    private double Gain => Sensitivity / Math.Sqrt(double.IsNaN(_target) ? 1 : _target);

    private double Slack
    {
        get
        {
            // s = u − (0.035 + 0.044·D + 0.02·D³ + 0.21·e)/G
            var payback = RainMargin + (Payback * _debt) + (CubicPayback * _debt * _debt * _debt) + (PromptPayback * _error);
            return Math.Clamp(_usualSlack - (payback / Gain), Tightest, Loosest);
        }
    }

    /// <summary>Moves the price with a season or a new target, before they show in the mean.</summary>
    /// <param name="reserve">As <see cref="LaneEstimator.Reserve"/> has it; NaN while that is not to be believed.</param>
    /// <param name="target">mg N/L.</param>
    public void Anticipate(double reserve, double target)
    {
        FollowReserve(reserve);
        if (target > 0)
        {
            // G·du = d ln Target, integrated, so that a target that goes and returns leaves the price where it was.
            _usualSlack += double.IsNaN(_target) ? 0 : 2 * (Math.Sqrt(target) - Math.Sqrt(_target)) / Sensitivity;
            _target = target;
        }
    }

    /// <summary>Takes a quarter hour that the price was responsible for.</summary>
    /// <param name="flow">Over its mean.</param>
    /// <param name="ammonium">mg N/L.</param>
    public void Learn(double flow, double ammonium)
    {
        if (!double.IsFinite(flow * ammonium / _target))
        {
            return;
        }

        // What the slack in force should have done over the last day. Only the rest of the error teaches, so nothing winds up at a limit.
        var slack = Slack;
        _intended += ((Gain * (slack - _usualSlack)) - _intended) * 2 * LaneRow.Days;

        // Whole days, so that the daily peak does not move the price.
        _day.Shift();
        _day.Add(flow, (ammonium / _target) - 1);
        _days += LaneRow.Days;
        _error = _day.Flow > 0 ? Math.Min(_day.Mean * _day.Flow / LaneRow.PerDay, LargestError) : 0;

        // G·du = −min(e − G·(s − u), 0.38)·dt/18
        _usualSlack -= Math.Min(_error - _intended, LargestLesson) / Gain * LaneRow.Days / Math.Min(_days + GuessDays, MemoryDays);

        // dD = (e − D/45)·dt
        var remembered = _debt > 0 ? (slack == Tightest ? DebtDaysAtMost : DebtDays) : (slack == Loosest ? DebtDaysAtLeast : DebtDays);
        _debt = Math.Clamp(_debt + ((_error - (_debt / remembered)) * LaneRow.Days), -LargestDebt, LargestDebt);
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("day", _day);
        archive.Value("usualSlack", ref _usualSlack);
        archive.Value("error", ref _error);
        archive.Value("intended", ref _intended);
        archive.Value("debt", ref _debt);
        archive.Value("days", ref _days);
        archive.Value("reserve", ref _reserve);
        archive.Value("target", ref _target);
    }

    private static double SlackOf(double price) => 1 / Math.Sqrt(price + Offset);

    private void FollowReserve(double reserve)
    {
        var eased = (reserve - _reserve) * LaneRow.Days / ReserveDays;
        if (_days < SettlingDays || double.IsNaN(eased))
        {
            _reserve = reserve;
            return;
        }

        // G·du = 1.7·dR
        _usualSlack += ReserveLeverage * eased / Gain;
        _reserve += eased;
    }
}
