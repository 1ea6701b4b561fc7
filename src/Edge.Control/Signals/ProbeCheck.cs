using Edge.Estimators.State;

namespace Edge.Control.Signals;

/// <summary>Decides whether one probe's reading is usable: status, number, range, stuck, spike.</summary>
internal sealed class ProbeCheck : IPersistent
{
    private const int SamplesToConfirmAStep = 3;

    // For Gaussian noise, seven mean changes are 5.6 standard deviations of a change.
    private const double NoiseMultiple = 7;
    private const int NoiseMemory = 30;

    private readonly ProbeKind _kind;
    private readonly double _factor;
    private readonly double _min;
    private readonly double _max;
    private readonly double? _maxStep;
    private readonly double _stepScale;
    private readonly TimeSpan _stuckAfter;
    private readonly bool _patientAtZero;

    private double _previous = double.NaN;
    private TimeSpan _unchanged;
    private double _accepted = double.NaN;
    private double _meanChange;
    private int _changes;

    // Counts the suspects in a row: positive above the accepted value, negative below it.
    private int _suspects;

    public ProbeCheck(ProbeKind kind, LoopInput input, TimeSpan samplePeriod)
    {
        var options = input.Options;
        (_kind, _factor, _min, _max) = (kind, input.Factor, input.Min, input.Max);
        _maxStep = options.MaxStep is 0 ? double.PositiveInfinity : options.MaxStep * _factor;
        _stepScale = Math.Sqrt(Math.Max(1, samplePeriod.TotalMinutes));
        _stuckAfter = options.StuckAfter ?? TimeSpan.FromHours(kind.StuckHours);
        _patientAtZero = options.StuckAfter is null;
    }

    public Quality Check(Reading reading, TimeSpan elapsed)
    {
        if (!reading.IsNumber)
        {
            return reading.Good ? Quality.NotANumber : Quality.BadStatus;
        }

        if (reading.Value < _min || reading.Value > _max)
        {
            return Quality.OutOfRange;
        }

        var value = reading.Value * _factor;
        return IsStuck(value, elapsed) ? Quality.Stuck : IsSpike(value) ? Quality.Spike : Quality.Good;
    }

    /// <summary>After cleaning, a wash or any time out of sight, a different value is no spike.</summary>
    public void ForgetLevel() => (_accepted, _suspects) = (double.NaN, 0);

    public void Persist(StateArchive archive)
    {
        archive.Value("previous", ref _previous);
        archive.Value("unchanged", ref _unchanged);
        archive.Value("accepted", ref _accepted);
        archive.Value("meanChange", ref _meanChange);
        archive.Value("changes", ref _changes);
        archive.Value("suspects", ref _suspects);
    }

    private bool IsStuck(double value, TimeSpan elapsed)
    {
        _unchanged = value == _previous ? _unchanged + elapsed : TimeSpan.Zero;
        _previous = value;
        return _stuckAfter > TimeSpan.Zero && _unchanged / _stuckAfter >= (_patientAtZero ? _kind.Patience(value) : 1);
    }

    private bool IsSpike(double value)
    {
        var change = value - _accepted;
        var limit = _maxStep ?? Math.Max((_kind.Step + (_kind.RelativeStep * Math.Abs(_accepted))) * _stepScale, NoiseMultiple * _meanChange);
        if (Math.Abs(change) > limit)
        {
            var side = Math.Sign(change);
            _suspects = Math.Sign(_suspects) == side ? _suspects + side : side;
            if (Math.Abs(_suspects) < SamplesToConfirmAStep)
            {
                return true;
            }
        }

        // Samples between an analyser's updates say nothing of its noise, and one large step must not blunt the check.
        if (Math.Abs(change) > 0)
        {
            _changes = Math.Min(_changes + 1, NoiseMemory);
            _meanChange += (Math.Min(Math.Abs(change), limit) - _meanChange) / Math.Max(_changes, NoiseMultiple);
        }

        (_accepted, _suspects) = (value, 0);
        return false;
    }
}
