using Edge.Control.Signals;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Service.Tags;

namespace Edge.Service.Links;

/// <summary>An OPC UA session as a worker's link.</summary>
internal sealed class OpcAdapter(IOpcLink link) : IPlcLink
{
    // Beyond 2²⁴ a Float no longer counts in ones.
    private const double LargestFloat = 1 << 24;

    // The arrays of a larger request would lie in the large-object heap, which only a full collection clears.
    private const int Slice = 500;

    public LinkHealth Status
    {
        get
        {
            var status = link.Status;
            return new(status.Connected, status.Connections)
            {
                Problem = status.Problem,
                Remedy = status.UntrustedCertificateFile is { } file
                    ? $"If that is the PLC's thumbprint, run: edge certificates trust \"{file}\""
                    : null,
                CertificateExpires = status.ServerCertificateExpires,
                Renamed = status.Renamed.Count > 0 ? [.. status.Renamed.Select(TagNames.Describe)] : null,
                SpareProblem = status.SpareProblem,
            };
        }
    }

    public ClockTags SimulatorClock => new(Clock("Time"), Clock("Speed"), Clock("Acknowledge"));

    public static Reading ReadingOf(TagValue value) => new(value.Value, value.Status.IsGood);

    public static double LargestCount(OpcDataType type) =>
        type.IsInteger() ? type.Range().Max : type.IsNumeric() ? LargestFloat : double.NaN;

    public Task RunAsync(CancellationToken stop) => link.RunAsync(stop);

    public ITagFeed Watch(IReadOnlyList<TagAddress> tags, TimeSpan interval) => new Feed(link.Subscribe(Nodes(tags), interval));

    public async Task<Reading[]> ReadAsync(IReadOnlyList<TagAddress> tags)
    {
        try
        {
            return await InSlicesAsync(tags, Node, nodes => link.ReadAsync(nodes, CancellationToken.None), ReadingOf);
        }
        catch (OpcException error)
        {
            throw new LinkException(error);
        }
    }

    public Task<WriteResult[]> WriteAsync(IReadOnlyList<PlcWrite> writes, CancellationToken stop) => InSlicesAsync(
        writes, ForServer, slice => link.WriteAsync(slice, stop), status => new WriteResult(status.IsGood ? null : status.ToString()));

    public async Task<double[]> LargestCountsAsync(IReadOnlyList<TagAddress> tags) =>
        Array.ConvertAll(await link.GetDataTypesAsync(Nodes(tags), CancellationToken.None), LargestCount);

    public ValueTask DisposeAsync() => link.DisposeAsync();

    private static async Task<TResult[]> InSlicesAsync<TItem, TRequest, TAnswer, TResult>(
        IReadOnlyList<TItem> items, Func<TItem, TRequest> request, Func<TRequest[], Task<TAnswer[]>> call, Func<TAnswer, TResult> result)
    {
        var results = new TResult[items.Count];
        var done = 0;
        foreach (var slice in items.Select(request).Chunk(Slice))
        {
            foreach (var answer in await call(slice))
            {
                results[done++] = result(answer);
            }
        }

        return results;
    }

    private static OpcAddress Clock(string name) => OpcAddress.Parse($"nsu=urn:edge:simulator;s=Clock.{name}");

    private static NodeAddress Node(TagAddress tag) => ((OpcAddress)tag).Node;

    private static NodeAddress[] Nodes(IReadOnlyList<TagAddress> tags) => [.. tags.Select(Node)];

    private static TagWrite ForServer(PlcWrite write) =>
        new(Node(write.Address), write.Value, write.Min, write.Max) { Deadline = write.Deadline, IsBlank = write.IsBlank };

    private sealed class Feed(ITagSubscription subscription) : ITagFeed
    {
        private readonly TagValue[] _copy = new TagValue[subscription.Nodes.Count];

        public long Version => subscription.Version;

        public bool IsLive => subscription.IsLive;

        public TimeSpan Lag => subscription.Granted is { } granted ? granted.Publishing + granted.Sampling : TimeSpan.Zero;

        public Reading this[int index] => ReadingOf(subscription[index]);

        public long CopyTo(Span<Reading> destination)
        {
            var version = subscription.CopyTo(_copy);
            for (var i = 0; i < _copy.Length; i++)
            {
                destination[i] = ReadingOf(_copy[i]);
            }

            return version;
        }

        public Task WaitForChangeAsync(long version, CancellationToken stop) => subscription.WaitForChangeAsync(version, stop);

        public Task WaitUntilLiveAsync(CancellationToken stop) => subscription.WaitUntilLiveAsync(stop);
    }
}
