using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.BedModelling;

/// <summary>The mean of a signal's usable readings since it was last cleared.</summary>
internal sealed class RunningMean : IPersistent
{
    private double _sum;
    private int _count;

    /// <summary>NaN when there was no reading.</summary>
    public double Value => _count == 0 ? double.NaN : _sum / _count;

    public void Add(Signal signal)
    {
        if (signal.IsMeasured)
        {
            _sum += signal.Value;
            _count++;
        }
    }

    public void Clear() => (_sum, _count) = (0, 0);

    public void Persist(StateArchive archive)
    {
        archive.Value("sum", ref _sum);
        archive.Value("count", ref _count);
    }
}
