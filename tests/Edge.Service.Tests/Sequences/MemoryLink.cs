using Edge.Opc;
using Edge.Opc.Client;

namespace Edge.Service.Tests.Sequences;

/// <summary>One run of Edge's link to the world. Every call returns at once, having let the world's time pass.</summary>
internal sealed class MemoryLink(World world) : IOpcLink, ITagSubscription, IPublisher
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(5);

    private Func<TagValue>[] _readers = [];
    private TagValue[] _table = [];
    private TaskCompletionSource _change = new();

    public LinkStatus Status => new() { Connected = world.LinkUp, Connections = world.Connections };

    public IReadOnlyList<NodeAddress> Nodes { get; private set; }

    public long Version { get; private set; }

    public bool IsLive { get; private set; }

    public GrantedIntervals Granted => null;

    public TagValue this[int index] => _table[index];

    public void Publish()
    {
        IsLive = world.LinkUp;
        for (var i = 0; i < _table.Length; i++)
        {
            _table[i] = IsLive ? _readers[i]() : TagValue.Bad(StatusCode.BadNotConnected);
        }

        Version++;
        Interlocked.Exchange(ref _change, new()).TrySetResult();
    }

    public ITagSubscription Subscribe(IReadOnlyList<NodeAddress> nodes, TimeSpan interval)
    {
        (Nodes, _readers, _table) = (nodes, [.. nodes.Select(world.Reader)], new TagValue[nodes.Count]);
        Publish();
        return this;
    }

    public Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancellation)
    {
        var sent = writes.ToArray();
        var refused = world.Happens(0.1) ? world.Random.Next(sent.Length) : -1;
        var status = world.Request(Timeout, sent.Any(write => world.IsHeartbeat(write.Node)), () => world.Write(sent.Where((_, i) => i != refused)));
        return Task.FromResult(sent.Select((_, i) => i == refused ? StatusCode.BadUserAccessDenied : status).ToArray());
    }

    public Task<TagValue[]> ReadAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation)
    {
        TagValue[] values = null;
        var status = world.Request(Timeout, heartbeat: false, () => values = [.. nodes.Select(node => world.Reader(node)())]);
        return status.IsGood ? Task.FromResult(values) : Task.FromException<TagValue[]>(new OpcException(status, "There is no answer."));
    }

    public Task<OpcDataType[]> GetDataTypesAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation) =>
        Task.FromResult(nodes.Select(node => world.IsHeartbeat(node) ? OpcDataType.Byte : OpcDataType.Double).ToArray());

    public long CopyTo(Span<TagValue> destination)
    {
        _table.CopyTo(destination);
        return Version;
    }

    public Task WaitForChangeAsync(long version, CancellationToken cancellation) => version != Version ? Task.CompletedTask : _change.Task.WaitAsync(cancellation);

    public Task WaitUntilLiveAsync(CancellationToken cancellation) => Task.CompletedTask;

    public Task RunAsync(CancellationToken cancellation) => Task.CompletedTask;

    public Task ConnectAsync(CancellationToken cancellation) => throw new NotSupportedException();

    public Task<TagDescription[]> DescribeAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation) => throw new NotSupportedException();

    public Task<IReadOnlyList<BrowseEntry>> BrowseAsync(NodeAddress parent, CancellationToken cancellation) => throw new NotSupportedException();

    public ValueTask DisposeAsync() => ValueTask.CompletedTask;
}
