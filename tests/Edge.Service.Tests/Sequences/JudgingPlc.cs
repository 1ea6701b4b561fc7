using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Opc;
using Edge.Opc.Client;

namespace Edge.Service.Tests.Sequences;

/// <summary>
/// One loop's part of a PLC: probes, a watchdog and a control of its own. It knows the loop's configuration and its tags, and nothing
/// else of Edge. It judges what it applies to the plant, and it neither ramps nor clamps, so that every bump shows whole.
/// </summary>
internal sealed class JudgingPlc
{
    private const int FallbackPeriods = 5;

    private readonly Dictionary<NodeAddress, Func<TagValue>> _readers = [];
    private readonly Dictionary<NodeAddress, Action<double>> _writers = [];
    private readonly Actuator[] _actuators;
    private readonly Random _random;
    private readonly bool _careful;

    // Whether 0 is a setpoint too, to and from which a step may have any size.
    private readonly bool _rests;
    private TimeSpan _now;
    private double _heartbeat;
    private TimeSpan? _lastBeat;
    private TimeSpan _localUntil;
    private TimeSpan _probeSoundAt;
    private int _unearned;

    /// <param name="careful">Whether it refuses a remote setpoint from before a fallback, as the block in deploy/ does.</param>
    public JudgingPlc(LoopOptions loop, bool careful, Random random)
    {
        (Period, _careful, _random) = (loop.SamplePeriod, careful, random);
        _rests = loop.Type == "Intermittent";
        var (main, handshake) = (loop.Output, loop.Handshake);
        _actuators =
        [
            new(main.Node, handshake.Applied, main.Min, main.Max.Value, main.MaxChangePerMinute.Value * Period.TotalMinutes),
            .. loop.Zones.Values.Select(zone => new Actuator(
                zone.Node, zone.Applied, zone.Min ?? main.Min, zone.Max ?? main.Max.Value, (zone.MaxChangePerMinute ?? main.MaxChangePerMinute).Value * Period.TotalMinutes)),
        ];
        foreach (var actuator in _actuators)
        {
            Serve(actuator.AppliedNode, () => actuator.Applied);
            _writers[NodeAddress.Parse(actuator.Node)] = value => (actuator.Remote, actuator.RemoteSince) = (value, _now);
        }

        foreach (var (role, input) in loop.Inputs)
        {
            var (level, phase, controlled) = (Level(role) * (0.8 + (0.4 * random.NextDouble())), random.NextDouble() * 6, role is Role.AmmoniumOut or Role.NitriteOut);
            var needed = role == (loop.Type == "Aeration" || _rests ? Role.AmmoniumOut : Role.WaterFlow);
            _readers[NodeAddress.Parse(input.Node)] = () => needed && ProbeFails
                ? TagValue.Bad(StatusCode.BadNoCommunication)
                : new TagValue(level * (1 + ((controlled ? 0.6 : 0.15) * Math.Sin(phase + (_now / Period / 9)))), true, StatusCode.Good);
        }

        Serve(handshake.Permit, () => Permit ? 1 : 0);
        Serve(handshake.Hold, () => Hold ? 1 : 0);
        Serve(handshake.Wash, () => Wash ? 1 : 0);
        Serve(handshake.Heartbeat, () => _heartbeat);
        _writers[HeartbeatNode = NodeAddress.Parse(handshake.Heartbeat)] = Beat;
        MoveLocalSetpoints();
        Scan(TimeSpan.Zero);
    }

    public TimeSpan Period { get; }

    public NodeAddress HeartbeatNode { get; }

    public bool Permit { get; set; } = true;

    public bool Hold { get; set; }

    public bool Wash { get; set; }

    /// <summary>A probe that the loop cannot do without.</summary>
    public bool ProbeFails { get; set; }

    public bool InRemote { get; private set; }

    public int Takeovers { get; private set; }

    public string Breach { get; private set; }

    public static TimeSpan FallbackFor(TimeSpan period) => FallbackPeriods * period;

    public Func<TagValue> Reader(NodeAddress node) => _readers.GetValueOrDefault(node);

    public void Write(NodeAddress node, double value) => _writers.GetValueOrDefault(node)?.Invoke(value);

    public void MoveLocalSetpoints()
    {
        foreach (var actuator in _actuators)
        {
            actuator.Local = _rests && _random.Next(2) == 0 ? 0 : double.Lerp(actuator.Min, actuator.Max, 0.1 + (0.8 * _random.NextDouble()));
        }
    }

    public void Restart()
    {
        (_heartbeat, _lastBeat) = (0, null);
        Scan(_now);
        Array.ForEach(_actuators, actuator => actuator.Remote = actuator.Applied);
    }

    public void Scan(TimeSpan now)
    {
        var was = InRemote;
        _now = now;
        InRemote = Permit && now - _lastBeat < 3 * Period && (!_careful || Array.TrueForAll(_actuators, actuator => was || now - actuator.RemoteSince < 3 * Period));
        (_localUntil, Takeovers) = (InRemote ? _localUntil : now, Takeovers + (InRemote && !was ? 1 : 0));
        foreach (var actuator in _actuators)
        {
            var next = InRemote ? actuator.Remote : actuator.Local;
            if (next != actuator.Applied)
            {
                Breach ??= InRemote ? Judge(actuator, next) : null;
                actuator.Past.Add((actuator.Applied, now));
                actuator.Applied = next;
            }

            (actuator.Remote, actuator.RemoteSince) = Permit ? (actuator.Remote, was && !InRemote ? null : actuator.RemoteSince) : (actuator.Applied, now);
        }

        (_probeSoundAt, _unearned) = ProbeFails && !Hold && !Wash ? (_probeSoundAt, _unearned) : (now, 0);
    }

    private static double Level(Role role) => role switch
    {
        Role.WaterFlow => 1000,
        Role.AirFlow => 3000,
        Role.AmmoniumIn => 23,
        Role.NitrateIn or Role.Temperature => 15,
        Role.Dose => 50,
        Role.NitriteOut => 1,
        _ => 3,
    };

    private void Beat(double count)
    {
        (_lastBeat, _heartbeat) = (count == _heartbeat ? _lastBeat : _now, count);

        // The fallback's time, and three periods for the news to get to Edge and its cycle to end. One heartbeat may have been held up.
        _unearned += _now - _probeSoundAt > FallbackFor(Period) + (3 * Period) ? 1 : 0;
        Breach ??= _unearned > (_careful ? 1 : 0) ? $"At {_now} the heartbeat still runs, long after a needed probe has failed." : null;
    }

    private void Serve(string node, Func<double> value)
    {
        if (node is not null)
        {
            _readers[NodeAddress.Parse(node)] = () => new TagValue(value(), true, StatusCode.Good);
        }
    }

    /// <summary>A setpoint is one step from the last. Only a move of the PLC's own in the last two periods may have escaped Edge.</summary>
    private string Judge(Actuator actuator, double next)
    {
        bool IsNear(double value) => (_rests && value == 0) || Math.Abs(next - value) <= actuator.Step * (1 + 1e-9);

        // A careful PLC gets heartbeats that the network has held up. It lets a setpoint wait for one as long as its watchdog's time.
        var since = (_careful ? actuator.RemoteSince ?? _now : _now) - (2 * Period);
        return _rests && next == 0 ? null
            : !(next >= actuator.Min && next <= actuator.Max) ? $"At {_now} {actuator.Node} is {next}, outside its limits."
            : IsNear(actuator.Applied) || (_localUntil >= since && actuator.Past.Exists(past => past.Until >= since && IsNear(past.Value))) ? null
            : $"At {_now} {actuator.Node} jumps from {actuator.Applied} to {next}, against a step of {actuator.Step}.";
    }

    private sealed record Actuator(string Node, string AppliedNode, double Min, double Max, double Step)
    {
        public double Local { get; set; }

        public double Remote { get; set; }

        public TimeSpan? RemoteSince { get; set; }

        public double Applied { get; set; } = double.NaN;

        public List<(double Value, TimeSpan Until)> Past { get; } = [];
    }
}
