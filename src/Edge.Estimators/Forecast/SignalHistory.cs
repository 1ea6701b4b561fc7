using Edge.Estimators.State;

namespace Edge.Estimators.Forecast;

/// <summary>One signal as the regressions see it: its usual day, and how the last hours have departed from it.</summary>
/// <param name="hasWeek">Whether to learn also how each day of the week departs from the usual day.</param>
internal sealed class SignalHistory(bool hasWeek) : IPersistent
{
    public const int StepsPerDay = 96;
    private const int StepsPerWeek = 7 * StepsPerDay;
    private const int Kept = 17;

    /// <summary>A gap up to this many steps is filled in afterwards, so that hourly readings teach the whole day.</summary>
    private const int LongestBridge = 8;

    private const double DayWeight = 0.25;
    private const double WeekWeight = 0.35;
    private const double DriftWeight = 1.0 / 24;
    private const double FadePerStep = 0.95;

    private readonly double[] _day = [.. Enumerable.Repeat(double.NaN, StepsPerDay)];
    private readonly double[] _week = new double[hasWeek ? StepsPerWeek : 0];
    private readonly double[] _values = new double[Kept];
    private readonly double[] _departures = new double[Kept];
    private long _now;
    private int _readings, _missingSteps;
    private double _drift, _spread, _weekNow;

    public SampleGate Gate { get; } = new();

    public long Now => _now;

    public bool HasValue => _readings > 0;

    /// <summary>Whether a whole day has been seen.</summary>
    public bool KnowsDay => _readings > StepsPerDay;

    /// <summary>How many steps running have had no reading.</summary>
    public int MissingSteps => _missingSteps;

    /// <summary>The mean departure from the usual day over about six hours.</summary>
    public double Drift => _drift;

    /// <summary>The RMS departure from the usual day.</summary>
    public double Spread => Math.Sqrt(_spread);

    /// <summary>The value some steps ago. In a gap it is the usual day plus the last departure, fading.</summary>
    public double Value(int ago = 0) => _values[Slot(_now - ago, Kept)];

    public double Departure(int ago = 0) => _departures[Slot(_now - ago, Kept)];

    public double Usual(int ahead) => _day[Slot(_now + ahead, StepsPerDay)] is var usual && !double.IsNaN(usual) ? usual : Value() - Departure();

    /// <summary>How the departure has changed over the coming steps in earlier weeks.</summary>
    public double WeeklyChange(int ahead) => _week[Slot(_now + ahead, StepsPerWeek)] - _weekNow;

    public static int Slot(long step, int period) => (int)(((step % period) + period) % period);

    /// <returns>True if the signal has changed its scale and starts afresh.</returns>
    public bool EndStep(long step)
    {
        var (previous, departure, value) = (Value(), Departure(), Gate.Take());
        _now = step;
        _weekNow = hasWeek ? _week[Slot(step, StepsPerWeek)] : 0;
        if (Gate.HasChangedScale)
        {
            Forget();
            return true;
        }

        if (double.IsNaN(value))
        {
            var usual = _day[Slot(step, StepsPerDay)];
            _departures[Slot(step, Kept)] = FadePerStep * departure;
            _values[Slot(step, Kept)] = double.IsNaN(usual) ? previous : usual + (FadePerStep * departure);
            _missingSteps = Math.Min(_missingSteps + 1, StepsPerWeek);
            return false;
        }

        if (!HasValue)
        {
            Array.Fill(_values, value);
        }
        else if (_missingSteps <= LongestBridge)
        {
            var before = Value(_missingSteps + 1);
            for (var ago = _missingSteps; ago > 0; ago--)
            {
                Record(step - ago, value + ((before - value) * ago / (_missingSteps + 1)));
            }
        }

        Record(step, value);
        _missingSteps = 0;
        return false;
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("gate", Gate);
        archive.Values("day", _day);
        archive.Values("week", _week);
        archive.Values("values", _values);
        archive.Values("departures", _departures);
        archive.Value("now", ref _now);
        archive.Value("readings", ref _readings);
        archive.Value("missingSteps", ref _missingSteps);
        archive.Value("drift", ref _drift);
        archive.Value("spread", ref _spread);
    }

    private void Record(long step, double value)
    {
        // d = y − usual;  usual += w·d. The first days are a plain mean.
        ref var usual = ref _day[Slot(step, StepsPerDay)];
        usual = double.IsNaN(usual) ? value : usual;
        var departure = value - usual;
        usual += Math.Max(DayWeight, 1.0 / (1 + (_readings / StepsPerDay))) * departure;
        (_values[Slot(step, Kept)], _departures[Slot(step, Kept)]) = (value, departure);

        _readings = Math.Min(_readings + 1, StepsPerWeek);
        _drift += DriftWeight * (departure - _drift);
        _spread += ((departure * departure) - _spread) / Math.Max(1, _readings - StepsPerDay);
        if (hasWeek)
        {
            ref var weekly = ref _week[Slot(step, StepsPerWeek)];
            weekly += WeekWeight * (departure - weekly);
        }
    }

    private void Forget()
    {
        Gate.Forget();
        Array.Fill(_day, double.NaN);
        Array.Clear(_week);
        Array.Clear(_values);
        Array.Clear(_departures);
        (_readings, _missingSteps, _drift, _spread) = (0, 0, 0, 0);
    }
}
