using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol;

/// <summary>The mean of a signal's usable readings since it was last taken.</summary>
internal sealed class RunningMean : IPersistent
{
    private double _sum;
    private int _count;

    public void Add(Signal signal)
    {
        if (signal.IsMeasured)
        {
            _sum += signal.Value;
            _count++;
        }
    }

    /// <returns>NaN when there was no reading.</returns>
    public double Take()
    {
        var mean = _count == 0 ? double.NaN : _sum / _count;
        (_sum, _count) = (0, 0);
        return mean;
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("sum", ref _sum);
        archive.Value("count", ref _count);
    }
}
