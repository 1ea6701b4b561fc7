using Edge.Estimators.State;

namespace Edge.Estimators.Lpv;

/// <summary>
/// Runs a filter's model on line, on means over the model's own step whatever the sample period, and learns its offset from
/// an analyser when there is one. A sample allocates nothing.
/// </summary>
/// <param name="offsetTime">The time constant with which the offset follows the analyser.</param>
/// <param name="maxOffset">mg N/L.</param>
public sealed class SoftSensor(FilterModel model, TimeSpan offsetTime, double maxOffset) : IPersistent
{
    private const double WarmShare = 0.05;
    private const int Air = 0, Water = 1, AmmoniumIn = 2, Reading = 3, ReadingShare = 4;

    // The means of the step in progress, so far.
    private readonly double[] _sums = new double[5];
    private TimeSpan _filled;
    private LpvPoint _previous;
    private double _previousAir;
    private double _output = double.NaN;
    private double _offset;
    private double _startShare = 1;

    /// <summary>ŷ + d in mg N/L. What is published stops at 0, and the state does not.</summary>
    public double Estimate => Math.Max(0, _output + _offset);

    /// <summary>d: the analyser less the model.</summary>
    public double Offset => _offset;

    public bool OffsetAtBound => maxOffset > 0 && Math.Abs(_offset) >= maxOffset;

    /// <summary>True while more than a twentieth of the state is still its starting guess.</summary>
    public bool WarmingUp => _startShare > WarmShare;

    /// <summary>Starts from the reading, or without one from the steady state. The offset is kept.</summary>
    public void Reset(in FilterInputs inputs, double reading)
    {
        _output = double.IsNaN(reading) ? model.Steady(inputs) : reading - _offset;
        (_previous, _previousAir, _startShare, _filled) = (model.Range.Point(inputs, inputs.AirFlow), inputs.AirFlow, 1, TimeSpan.Zero);
        Array.Clear(_sums);
    }

    /// <summary>Takes a sample that stands for the span just ended.</summary>
    /// <param name="reading">The analyser's, or NaN when nothing may be learned.</param>
    public void Add(TimeSpan elapsed, in FilterInputs inputs, double reading)
    {
        while (elapsed > TimeSpan.Zero)
        {
            var part = elapsed < model.Step - _filled ? elapsed : model.Step - _filled;
            var share = part / model.Step;
            _sums[Air] += share * inputs.AirFlow;
            _sums[Water] += share * inputs.WaterFlow;
            _sums[AmmoniumIn] += share * inputs.AmmoniumIn;
            if (!double.IsNaN(reading))
            {
                _sums[Reading] += share * reading;
                _sums[ReadingShare] += share;
            }

            (elapsed, _filled) = (elapsed - part, _filled + part);
            if (_filled >= model.Step)
            {
                CloseStep();
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        Span<double> point = [_previous.Input, _previous.Rho.First, _previous.Rho.Second, _previous.Rho.Third];
        archive.Values("previous", point);
        _previous = new LpvPoint(point[0], new Rho(point[1], point[2], point[3]));
        archive.Values("sums", _sums);
        archive.Value("filled", ref _filled);
        archive.Value("previousAir", ref _previousAir);
        archive.Value("output", ref _output);
        archive.Value("offset", ref _offset);
        archive.Value("startShare", ref _startShare);
    }

    private void CloseStep()
    {
        var point = model.Range.Point(new FilterInputs(_sums[Air], _sums[Water], _sums[AmmoniumIn]), _previousAir);
        _output = model.Lpv.Step(_output, _previous, point, model.Step.TotalDays);
        _startShare *= Math.Exp(-model.Lpv.A(_previous.Rho.Midway(point.Rho)) * model.Step.TotalDays);
        if (_sums[ReadingShare] > 0)
        {
            // d += g·(reading − ŷ − d), with g less for a step that was only partly measured.
            var gain = 1 - Math.Exp(-_sums[ReadingShare] * (model.Step / offsetTime));
            _offset = Math.Clamp(_offset + gain * (_sums[Reading] / _sums[ReadingShare] - _output - _offset), -maxOffset, maxOffset);
        }

        (_previous, _previousAir, _filled) = (point, _sums[Air], TimeSpan.Zero);
        Array.Clear(_sums);
    }
}
