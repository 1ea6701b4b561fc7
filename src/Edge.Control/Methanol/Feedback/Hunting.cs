using Edge.Estimators.State;

namespace Edge.Control.Methanol.Feedback;

/// <summary>Notices a loop that hunts: an error that swings to and fro at an even pace, as neither noise nor the load does.</summary>
internal sealed class Hunting : IPersistent
{
    private const double SmoothingHours = 0.1;
    private const double MemoryHours = 4;

    // Slower swings are the load's.
    private const double LongestSwingHours = 3.5;

    // mg N/L.
    private const double SmallestSwing = 0.05;

    // Swings count when each lasts as long as those before it, to within this share.
    private const double Evenness = 0.3;
    private const int SwingsInARow = 5;

    private double _error;
    private double _mean;
    private double _square;
    private int _side;
    private double _hours;
    private double _swingHours;
    private int _swings;

    /// <param name="error">mg N/L; NaN while it is not known.</param>
    /// <param name="hours">Since the previous sample.</param>
    /// <param name="shortest">The shortest swing that the loop could cause, hours.</param>
    /// <returns>The hours of one swing, half a period, at the moment when hunting is found; else zero.</returns>
    public double Observe(double error, double hours, double shortest)
    {
        _hours += hours;
        if (double.IsNaN(error))
        {
            return 0;
        }

        var forget = 1 - Math.Exp(-hours / MemoryHours);
        _error += (1 - Math.Exp(-hours / SmoothingHours)) * (error - _error);
        _mean += forget * (_error - _mean);
        var swing = _error - _mean;
        _square += forget * (swing * swing - _square);
        if (Math.Sign(swing) == _side || Math.Abs(swing) < Math.Max(SmallestSwing, Math.Sqrt(_square) / 2))
        {
            return 0;
        }

        var even = Math.Abs(_hours - _swingHours) <= Evenness * _swingHours;
        _swings = _hours < shortest || _hours > LongestSwingHours ? 0 : even ? _swings + 1 : 1;
        _swingHours += (_hours - _swingHours) / Math.Max(1, _swings);
        (_side, _hours) = (Math.Sign(swing), 0);
        if (_swings < SwingsInARow)
        {
            return 0;
        }

        _swings = 0;
        return _swingHours;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("error", ref _error);
        archive.Value("mean", ref _mean);
        archive.Value("square", ref _square);
        archive.Value("side", ref _side);
        archive.Value("hours", ref _hours);
        archive.Value("swingHours", ref _swingHours);
        archive.Value("swings", ref _swings);
    }
}
