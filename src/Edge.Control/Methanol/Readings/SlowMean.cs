using Edge.Estimators.State;

namespace Edge.Control.Methanol.Readings;

/// <summary>The mean of all that it has seen, until that fills its memory. From then on it forgets with that time constant.</summary>
/// <param name="memoryHours">The time constant.</param>
/// <param name="first">The value until something has been seen.</param>
internal struct SlowMean(double memoryHours, double first = 0)
{
    private double _value = first;
    private double _hours;

    public readonly double Value => _value;

    /// <summary>How much it has seen, up to its memory.</summary>
    public readonly double Hours => _hours;

    public void Add(double value, double hours)
    {
        _value += hours > 0 ? hours / (_hours + hours) * (value - _value) : 0;
        _hours = Math.Min(_hours + hours, memoryHours);
    }

    public void Persist(StateArchive archive, string name)
    {
        archive.Value(name, ref _value);
        archive.Value($"{name}Hours", ref _hours);
    }
}
