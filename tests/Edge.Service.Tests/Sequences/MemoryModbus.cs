using Edge.Control.Signals;
using Edge.Modbus;
using Edge.Modbus.Client;
using Edge.Modbus.Wire;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Service.Links;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Service.Tests.Sequences;

/// <summary>
/// The real Modbus adapter, client and codec, with the world at the other end of their stream. Each tag gets a register when it is
/// first named. The world's ticks stand in for the poller's timer, and a poll that finds the line busy waits, as a real one does.
/// </summary>
internal sealed class MemoryModbus : TimeProvider, IPlcLink, IPublisher
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private readonly World _world;
    private readonly ByteOrder _order;
    private readonly ModbusAdapter _adapter;
    private readonly Dictionary<NodeAddress, ModbusAddress> _addresses = [];
    private readonly Dictionary<int, (NodeAddress Node, Register Register, Func<TagValue> Read)> _byStart = [];

    // A reply that missed its time-out comes ahead of the next, as from a gateway.
    private readonly Queue<byte> _late = [];
    private Action _timeOut;
    private int _next;
    private bool _busy, _polling, _pollWaits;

    public MemoryModbus(World world)
    {
        (_world, _order) = (world, (ByteOrder)world.Random.Next(4));
        var options = new ModbusClientOptions(new("plc", 502))
        {
            Timeout = Timeout,
            Dial = (_, _) => world.LinkUp ? Task.FromResult<Stream>(new Wire(this, world.Connections)) : throw new IOException("No route."),
        };
        _adapter = new ModbusAdapter(options, _order, this, NullLogger.Instance);
    }

    public LinkHealth Status => _adapter.Status;

    public ClockTags SimulatorClock => _adapter.SimulatorClock;

    public override long TimestampFrequency => _world.TimestampFrequency;

    /// <summary>A poll runs inside a tick of the world, where no time can pass.</summary>
    public override long GetTimestamp() => _polling ? _world.Now.Ticks : _world.GetTimestamp();

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period)
    {
        _timeOut = () => callback(state);
        return _world.CreateTimer(callback, state, dueTime, period);
    }

    public void Publish()
    {
        _pollWaits = _busy;
        if (!_busy)
        {
            _polling = true;
            Assert.True(_adapter.PollAsync(default).IsCompleted);
            _polling = false;
        }
    }

    public ITagFeed Watch(IReadOnlyList<TagAddress> tags, TimeSpan interval)
    {
        var feed = _adapter.Watch([.. tags.Select(Map)], interval);
        Publish();
        return new AlwaysStarted(feed);
    }

    public Task RunAsync(CancellationToken stop) => Task.CompletedTask;

    public Task<Reading[]> ReadAsync(IReadOnlyList<TagAddress> tags) => Use(() => _adapter.ReadAsync([.. tags.Select(Map)]));

    public Task<WriteResult[]> WriteAsync(IReadOnlyList<PlcWrite> writes, CancellationToken stop) =>
        Use(() => _adapter.WriteAsync([.. writes.Select(write => write with { Address = Map(write.Address) })], stop));

    public Task<double[]> LargestCountsAsync(IReadOnlyList<TagAddress> tags) => _adapter.LargestCountsAsync([.. tags.Select(Map)]);

    public ValueTask DisposeAsync() => _adapter.DisposeAsync();

    private Task<T> Use<T>(Func<Task<T>> call)
    {
        _busy = true;
        var result = call();
        Assert.True(result.IsCompleted);
        _busy = false;
        if (_pollWaits)
        {
            Publish();
        }

        return result;
    }

    /// <summary>Most tags are neighbours, and share requests.</summary>
    private ModbusAddress Map(TagAddress tag)
    {
        var node = ((OpcAddress)tag).Node;
        if (!_addresses.TryGetValue(node, out var address))
        {
            var gap = _world.Random.Next(8) == 0 ? 1 : 0;
            var register = new Register(Table.Holding, _next + gap, _world.IsHeartbeat(node) ? RegisterType.UInt16 : RegisterType.Float64);
            _addresses[node] = address = new(register);
            (_byStart[register.Start], _next) = ((node, register, _world.Reader(node)), register.End);
        }

        return address;
    }

    private List<(NodeAddress Node, Register Register, Func<TagValue> Read)> TagsOf(Request request) =>
        [.. Enumerable.Range(request.Start, request.Count).Where(_byStart.ContainsKey).Select(start => _byStart[start])];

    private Reply Answer(Request request)
    {
        var tags = TagsOf(request);
        if (!request.IsWrite)
        {
            return new([.. tags.SelectMany(tag => RegisterCodec.Encode(tag.Register.Type, _order, tag.Read().Value))]);
        }

        if (_world.Happens(0.1))
        {
            return Reply.Refused(_world.Random.GetItems([Refusal.DeviceFailure, Refusal.Busy, Refusal.GatewayGetsNoAnswer], 1)[0]);
        }

        double ValueOf(Register register) =>
            RegisterCodec.Decode(register.Type, _order, request.Words.AsSpan(register.Start - request.Start));
        _world.Write(tags.Select(tag => new TagWrite(tag.Node, ValueOf(tag.Register))));
        return Reply.Done;
    }

    /// <returns>The bytes that come back in time.</returns>
    private byte[] Exchange(ReadOnlyMemory<byte> sent)
    {
        var frame = Frame.ReadAsync(new MemoryStream(sent.ToArray()), default).AsTask().Result;
        var request = Pdu.DecodeRequest(frame.Pdu, out _);
        byte[] reply = [];
        void Arrive() => reply = (frame with { Pdu = Pdu.Encode(request, Answer(request)) }).ToBytes();
        if (_polling)
        {
            Arrive();
        }
        else if (!_world.Request(Timeout, request.IsWrite && TagsOf(request).Exists(tag => _world.IsHeartbeat(tag.Node)), Arrive).IsGood)
        {
            Array.ForEach(reply, _late.Enqueue);
            return [];
        }

        byte[] all = [.. _late, .. reply];
        _late.Clear();
        return all;
    }

    private sealed class Wire(MemoryModbus link, int connection) : MemoryStream
    {
        private MemoryStream _replies = new();

        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            _replies = link._world.LinkUp && link._world.Connections == connection ? new(link.Exchange(buffer)) : new();
            return ValueTask.CompletedTask;
        }

        public override ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
        {
            if (_replies.Position == _replies.Length)
            {
                link._timeOut();
            }

            return _replies.ReadAsync(buffer, cancellationToken);
        }
    }

    /// <summary>The world has no time-outs, so the worker's wait for the first values must not begin.</summary>
    private sealed class AlwaysStarted(ITagFeed feed) : ITagFeed
    {
        public long Version => feed.Version;

        public bool IsLive => feed.IsLive;

        public TimeSpan Lag => feed.Lag;

        public Reading this[int index] => feed[index];

        public long CopyTo(Span<Reading> destination) => feed.CopyTo(destination);

        public Task WaitForChangeAsync(long version, CancellationToken stop) => feed.WaitForChangeAsync(version, stop);

        public Task WaitUntilLiveAsync(CancellationToken stop) => Task.CompletedTask;
    }
}
