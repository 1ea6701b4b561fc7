namespace Edge.Opc.Client;

/// <summary>All that the rest of the program sees of one OPC UA server. Safe to call from several threads.</summary>
public interface IOpcLink : IAsyncDisposable
{
    LinkStatus Status { get; }

    /// <summary>Connects, and reconnects after every failure, until cancelled. Then closes the session and returns normally.</summary>
    Task RunAsync(CancellationToken cancellation);

    /// <summary>Connects once, in place of <see cref="RunAsync"/>. Disposing the link closes the session.</summary>
    /// <exception cref="OpcException">The cause, in words for a user.</exception>
    Task ConnectAsync(CancellationToken cancellation);

    /// <summary>
    /// Keeps a table of the nodes' latest values, before or after connecting and across reconnections.
    /// An interval of zero asks for the server's fastest.
    /// </summary>
    ITagSubscription Subscribe(IReadOnlyList<NodeAddress> nodes, TimeSpan interval);

    /// <summary>
    /// Writes each value alone, in its tag's own type, and gives a status for each. Never throws: without a link the status is
    /// BadNotConnected, and after a time-out or cancellation BadTimeout (that write may still have reached the server).
    /// </summary>
    Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancellation);

    /// <summary>Each tag's type, read once a session. Never throws: Unknown stands for a missing node or link.</summary>
    Task<OpcDataType[]> GetDataTypesAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation);

    /// <exception cref="OpcException">There is no link.</exception>
    Task<TagValue[]> ReadAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation);

    /// <exception cref="OpcException">There is no link.</exception>
    Task<TagDescription[]> DescribeAsync(IReadOnlyList<NodeAddress> nodes, CancellationToken cancellation);

    /// <summary>The objects and variables directly below a node. Start at <see cref="NodeAddress.Objects"/>.</summary>
    /// <exception cref="OpcException">There is no link, or no such node.</exception>
    Task<IReadOnlyList<BrowseEntry>> BrowseAsync(NodeAddress parent, CancellationToken cancellation);
}
