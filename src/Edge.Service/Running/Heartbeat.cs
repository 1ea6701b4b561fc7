using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Service.Links;

namespace Edge.Service.Running;

/// <summary>A counter that wraps within its tag's type, and tells its own values from another writer's.</summary>
/// <remarks>
/// A second Edge goes on from the count that it finds, so the two would write the same numbers, and the one that writes first
/// in each period would never see the other. So the count leaps at any sign of another writer, and the two fall out of step.
/// </remarks>
internal sealed class Heartbeat(TagAddress address)
{
    /// <summary>A write may land this many beats late, or a gateway's cache be this far behind, and still be known as our own.</summary>
    private const int Remembered = 32;

    /// <summary>More than are remembered, or a writer that counts on behind us would pass for our own late writes.</summary>
    private const int Leap = 50;

    /// <summary>A settled loop reads its setpoint back once in so many beats.</summary>
    private const int SetpointEvery = 10;

    private readonly RivalWatch _watch = new();
    private readonly double[] _own = new double[Remembered];
    private long _beats;
    private double _count;
    private double _largest = double.NaN;
    private double _strange = double.NaN;
    private bool _wasSeen;
    private bool _hasLeapt;
    private PlcWrite? _setpoint;

    // Of a flag, both of whose values are our own: what the tag is known to have held after our last write. NaN if that is not known.
    private double _standing = double.NaN;

    public TagAddress Address => address;

    public bool KnowsType => !double.IsNaN(_largest);

    public Rival Rival => _watch.Rival;

    public bool IsSettled => _watch.IsSettled;

    /// <summary>Whether the tag only toggles, and so must be read back after each beat.</summary>
    public bool IsFlag => _largest == 1;

    /// <summary>The tag to show to <see cref="SeeSetpoint"/> in this cycle; null for none.</summary>
    public TagAddress? SetpointToSee => !_hasLeapt && !IsFlag && (!IsSettled || _beats % SetpointEvery == 0) ? _setpoint?.Address : null;

    /// <summary>Starts a cycle, with or without a link.</summary>
    public void Begin(long missed) => _watch.Begin(missed);

    /// <summary>Goes on from the value that the tag holds, so that a restart shows no standstill.</summary>
    public void Adopt(double largest, Reading present)
    {
        _largest = largest;
        _count = present.IsNumber ? Math.Floor(present.Value) : _count;
        _hasLeapt = false;
        See(present);
    }

    /// <summary>After a refusal: a download to the PLC may have changed the tag's type.</summary>
    public void ForgetType() => _largest = double.NaN;

    /// <summary>Takes what the tag holds before this cycle's writes.</summary>
    public void See(Reading present)
    {
        if (!present.IsNumber || !KnowsType)
        {
            return;
        }

        // A counter at 0 is cleared memory.
        var value = Math.Floor(present.Value);
        var isStrange = IsFlag ? value == 1 - _standing : value != 0 && !_own.Contains(value);
        var sighted = isStrange && value != _strange && _wasSeen;
        _watch.Look(sighted);
        _strange = isStrange ? value : _strange;
        _standing = value;
        _wasSeen = true;
        if (IsFlag)
        {
            // A flag cannot leap. The writer that was there first toggles what it finds, and so leaves the other's value for no cycle.
            _count = isStrange && IsSettled ? value : _count;
        }
        else if (sighted)
        {
            LeapFrom(value);
        }

        if (Rival == Rival.InCharge)
        {
            // The other will pass through our old values in time.
            Array.Clear(_own);
        }
    }

    /// <summary>Before 0.2.0 Edge did not leap, so it shows only by its setpoint. The PLC may change that too, so it is a sign and no proof.</summary>
    public void SeeSetpoint(Reading present)
    {
        if (_setpoint is not { Value: var written } || !present.IsNumber || _hasLeapt)
        {
            return;
        }

        var rounding = double.IsInteger(present.Value) ? 1 : 1e-6 * Math.Abs(written);
        if (Math.Abs(present.Value - written) > rounding)
        {
            _watch.Unsettle();
            LeapFrom(_count);
        }
    }

    public PlcWrite Next()
    {
        _count = _count >= _largest ? 0 : _count + 1;
        _own[_beats++ % Remembered] = _count;
        _standing = double.NaN;
        return new(address, _count);
    }

    /// <summary>Takes what a flag holds just after its beat.</summary>
    public void ReadBack(Reading present) => _standing = present.IsNumber && present.Value == _count ? _count : double.NaN;

    /// <param name="accepted">Whether the PLC took a beat in this cycle.</param>
    /// <param name="setpoint">The main setpoint that it took; null for none.</param>
    public void Finish(bool accepted, PlcWrite? setpoint)
    {
        _setpoint = setpoint;
        if (accepted)
        {
            _watch.Beat();
        }
    }

    /// <summary>The next beat is never 0, which the PLC would take for cleared memory.</summary>
    private void LeapFrom(double value)
    {
        _count = Math.Abs(value + Leap) % _largest;
        _hasLeapt = true;
    }
}
