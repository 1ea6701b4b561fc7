using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>One signal's last two days as hourly means, beside its usual day.</summary>
/// <param name="geometric">For an outlet, which moves by factors: its usual day is a geometric mean, so that one bad day weighs little.</param>
internal sealed class Trace(bool geometric = false) : IPersistent
{
    public const int Day = 24;

    /// <summary>An hour joins the usual day only once it is this old, so that a fault is found before it has taught anything.</summary>
    public const int Quarantine = 2 * Day;

    /// <summary>mg N/L that a probe cannot resolve.</summary>
    public const double Resolution = 0.05;

    private const double NewestWeight = 0.2;

    // Both start with the latest whole hour, so equal places hold the same time of day.
    private readonly double[] _hours = Unknown(Quarantine);
    private readonly double[] _usual = Unknown(Day);
    private double _sum;
    private double _count;

    /// <summary>This sample's value; NaN when it was not measured.</summary>
    public double Now { get; private set; } = double.NaN;

    /// <summary>The latest hours, newest first. An hour without a reading is NaN.</summary>
    public ReadOnlySpan<double> Hours => _hours;

    /// <summary>The usual day at the times of the latest 24 hours.</summary>
    public ReadOnlySpan<double> UsualHours => _usual;

    /// <summary>The usual value of the hour under way.</summary>
    public double UsualNow => double.IsNaN(_usual[^1]) ? UsualDay.Mean : _usual[^1];

    /// <summary>As much of the usual day as is known.</summary>
    public Stretch UsualDay => Stretch.Of(_usual, knownShare: 0);

    public Stretch Last(int hours) => Stretch.Of(_hours.AsSpan(0, hours));

    /// <summary>The usual day over the same hours as <see cref="Last"/>, which are 24 at most.</summary>
    public Stretch Usual(int hours) => Stretch.Of(_usual.AsSpan(0, hours));

    public void Add(double value)
    {
        Now = value;
        if (!double.IsNaN(value))
        {
            _sum += value;
            _count++;
        }
    }

    /// <param name="calmHours">For how long nothing has been amiss.</param>
    public void CloseHour(int calmHours)
    {
        var (newest, released, usual) = (_sum / _count, _hours[^1], _usual[^1]);
        if (double.IsNaN(usual))
        {
            // Any usual day is better than none, so the first teaches at once.
            usual = calmHours > 0 ? newest : usual;
        }
        else if (calmHours > Quarantine && !double.IsNaN(released))
        {
            usual = geometric
                ? ((usual + Resolution) * Math.Pow((released + Resolution) / (usual + Resolution), NewestWeight)) - Resolution
                : usual + (NewestWeight * (released - usual));
        }

        Push(_hours, newest);
        Push(_usual, usual);
        (_sum, _count) = (0, 0);
    }

    public void ForgetLatest() => Array.Fill(_hours, double.NaN);

    public void ForgetUsual() => Array.Fill(_usual, double.NaN);

    public void Persist(StateArchive archive)
    {
        archive.Values("hours", _hours);
        archive.Values("usual", _usual);
        archive.Value("sum", ref _sum);
        archive.Value("count", ref _count);
    }

    private static double[] Unknown(int length) => [.. Enumerable.Repeat(double.NaN, length)];

    private static void Push(double[] hours, double newest)
    {
        Array.Copy(hours, 0, hours, 1, hours.Length - 1);
        hours[0] = newest;
    }
}
