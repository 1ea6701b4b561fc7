namespace Edge.Opc.Client;

/// <summary>The latest value of each subscribed node, in the order in which they were given.</summary>
public interface ITagSubscription
{
    IReadOnlyList<NodeAddress> Nodes { get; }

    /// <summary>Rises with every change to the table, the loss of the link included.</summary>
    long Version { get; }

    /// <summary>True while the subscription is healthy and every item has delivered its first value or been refused.</summary>
    bool IsLive { get; }

    /// <summary>Null while the server holds no such subscription.</summary>
    GrantedIntervals? Granted { get; }

    TagValue this[int index] { get; }

    /// <summary>Copies the table as it stood between two publishes, and returns its version.</summary>
    long CopyTo(Span<TagValue> destination);

    /// <summary>Completes once <see cref="Version"/> differs from the one given.</summary>
    Task WaitForChangeAsync(long version, CancellationToken cancellation);

    /// <summary>Completes once <see cref="IsLive"/> is true.</summary>
    Task WaitUntilLiveAsync(CancellationToken cancellation);
}

/// <param name="Sampling">The slowest granted to any item.</param>
/// <param name="StaleAfter">Silence for this long turns every item bad.</param>
/// <param name="Items">How many of the nodes the server monitors.</param>
public sealed record GrantedIntervals(TimeSpan Requested, TimeSpan Publishing, TimeSpan Sampling, TimeSpan StaleAfter, int Items)
{
    /// <summary>The server grants no subscription, so the nodes are read at this interval instead.</summary>
    internal bool IsPolled { get; init; }

    /// <summary>How many nodes are read at the requested interval beside a subscription that has no room for them.</summary>
    internal int PolledItems { get; init; }
}
