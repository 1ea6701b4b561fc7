using Edge.Estimators.State;

namespace Edge.Estimators.Forecast;

/// <summary>ŷ(t + h) = y(t) + x(t)ᵀθ for one horizon h. With θ = 0, where it starts, that is persistence.</summary>
internal sealed class HorizonModel : IPersistent
{
    private const double MemoryInDays = 20;

    /// <summary>Errors beyond this many times the usual size count as if they were only that large (Huber's weight).</summary>
    private const double HuberLimit = 2;

    // Each forecast waits h steps for its outcome, in a ring: these numbers, then its regressors.
    private const int Origin = 0, Value = 1, Lower = 2, Upper = 3, Teaches = 4, Header = 5;

    private readonly RecursiveRidge _regression;
    private readonly ErrorBand _band = new();
    private readonly double[] _waiting;
    private double _value = double.NaN, _lower = double.NaN, _upper = double.NaN;

    public HorizonModel(int steps, int inputs)
    {
        Steps = steps;
        double[] doubt = [.. Enumerable.Range(0, Regressors.Count(inputs)).Select(index => Regressors.Doubt(index, steps))];
        _regression = new RecursiveRidge(doubt, forgetting: 1 - (1 / (MemoryInDays * SignalHistory.StepsPerDay)));
        _waiting = new double[steps * (Header + doubt.Length)];
        Forget();
    }

    public int Steps { get; }

    public Prediction Latest => new(_value, _lower, _upper);

    /// <summary>Learns from the forecast that has just come due, if both its ends were measured.</summary>
    public void Learn(SignalHistory output)
    {
        var due = Entry(output.Now);
        if (output.MissingSteps > 0 || !output.HasValue || double.IsNaN(due[Origin]))
        {
            return;
        }

        if (due[Teaches] > 0)
        {
            var (error, limit) = (Math.Abs(output.Value() - due[Value]), HuberLimit * _band.Size);
            _regression.Learn(due[Header..], output.Value() - due[Origin], weight: error > limit ? limit / error : 1);
        }

        _band.Learn(new Prediction(due[Value], due[Lower], due[Upper]), output.Value());
    }

    public void Predict(SignalHistory output, SignalHistory[] inputs, bool isPossible)
    {
        var entry = Entry(output.Now);
        if (!isPossible)
        {
            entry[Origin] = _value = _lower = _upper = double.NaN;
            return;
        }

        Regressors.Fill(entry[Header..], Steps, output, inputs);
        var deviation = output.Gate.Deviation;
        _value = Math.Max(0, output.Value() + Math.Clamp(_regression.Predict(entry[Header..]), -6 * deviation, 6 * deviation));

        // In a gap the last reading recedes, and the interval grows as for a longer horizon, up to the signal's own spread.
        var growth = Math.Sqrt(1 + ((double)output.MissingSteps / Steps));
        double Widened(double side) => Math.Max(side, Math.Min(growth * side, 2 * deviation));
        (_lower, _upper) = (Math.Max(0, _value - Widened(_band.Below)), _value + Widened(_band.Above));

        // A file of hourly readings has an origin and an outcome only an hour apart, so a shorter horizon stays at persistence there.
        entry[Origin] = output.MissingSteps == 0 ? output.Value() : double.NaN;
        (entry[Value], entry[Lower], entry[Upper], entry[Teaches]) = (_value, _lower, _upper, output.KnowsDay ? 1 : 0);
    }

    public void Forget()
    {
        Array.Fill(_waiting, double.NaN);
        _regression.Forget();
        _band.Forget();
    }

    public void Persist(StateArchive archive)
    {
        archive.Part("regression", _regression);
        archive.Part("band", _band);
        archive.Values("waiting", _waiting);
        archive.Value("value", ref _value);
        archive.Value("lower", ref _lower);
        archive.Value("upper", ref _upper);
    }

    private Span<double> Entry(long step) => _waiting.AsSpan(SignalHistory.Slot(step, Steps) * (_waiting.Length / Steps), _waiting.Length / Steps);
}
