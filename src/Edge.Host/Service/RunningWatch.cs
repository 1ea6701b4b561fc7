using Edge.Control.Signals;

namespace Edge.Host.Service;

/// <summary>Watches the counter that a PLC's program increments, since a PLC in STOP still serves its last values as Good.</summary>
internal sealed class RunningWatch
{
    private double _count = double.NaN;
    private TimeSpan _changedAt;

    public bool IsRunning(Reading counter, TimeSpan now, TimeSpan timeout)
    {
        if (counter.IsNumber && counter.Value != _count)
        {
            (_count, _changedAt) = (counter.Value, now);
        }

        return counter.IsNumber && now - _changedAt < timeout;
    }
}
