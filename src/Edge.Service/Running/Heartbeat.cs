using Edge.Control.Signals;
using Edge.Service.Links;

namespace Edge.Service.Running;

/// <summary>A counter that wraps within its tag's type.</summary>
internal sealed class Heartbeat(TagAddress address)
{
    private double _count;
    private double _largest = double.NaN;

    public TagAddress Address => address;

    public bool KnowsType => !double.IsNaN(_largest);

    /// <summary>Goes on from the value that the tag holds, so that a restart shows no standstill.</summary>
    public void Adopt(double largest, Reading present)
    {
        _largest = largest;
        _count = present.IsNumber ? Math.Floor(present.Value) : _count;
    }

    /// <summary>After a refusal: a download to the PLC may have changed the tag's type.</summary>
    public void ForgetType() => _largest = double.NaN;

    public PlcWrite Next() => new(address, _count = _count >= _largest ? 0 : _count + 1);
}
