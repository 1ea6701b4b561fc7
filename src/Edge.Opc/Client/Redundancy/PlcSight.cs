using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Subscribing;

namespace Edge.Opc.Client.Redundancy;

/// <summary>
/// Finds out whether a server of a pair has lost its PLC, which a gateway's ServiceLevel need not show.
/// The one in use is judged by the tables that it feeds. Once it has been left, it is read until it has a value again.
/// </summary>
internal sealed class PlcSight(Func<TagTable[]> tables, TimeProvider time)
{
    private const int NodesTried = 100;

    /// <summary>How many retry intervals a gateway may take over the first values of a new subscription.</summary>
    private const int IntervalsForFirstValues = 6;

    /// <summary>How gateways say that they cannot reach a device. Some give no reason at all.</summary>
    private static readonly StatusCode[] Unreachable =
    [
        StatusCode.BadCommunicationError, StatusCode.BadNoCommunication, StatusCode.BadNotConnected, StatusCode.BadServerNotConnected,
        StatusCode.BadConnectionClosed, StatusCode.BadConnectionRejected, StatusCode.BadTimeout, StatusCode.BadOutOfService,
        StatusCode.BadDeviceFailure, StatusCode.BadResourceUnavailable, StatusCode.Bad, StatusCode.Uncertain,
        StatusCode.UncertainNoCommunicationLastUsableValue, StatusCode.UncertainLastUsableValue,
    ];

    private (LiveSession Live, long Since)? _blind;

    /// <summary>Looks at the server in use. It has lost its PLC once no tag has been good for a retry interval, for want of communication.</summary>
    public void Judge(ServerLine server, LiveSession live)
    {
        var fed = tables();
        if (Has(fed, status => status.IsGood))
        {
            server.HasLostPlc = false;
            _blind = null;
            return;
        }

        // Until a table is live, its bad statuses are our own and not the server's.
        if (!Array.TrueForAll(fed, table => table.IsLive))
        {
            return;
        }

        if (_blind is not var (watched, since) || watched != live)
        {
            _blind = (live, time.GetTimestamp());
            return;
        }

        var intervals = time.GetElapsedTime(since) / live.Session.Options.RetryInterval;
        server.HasLostPlc |= intervals > 1 && Has(fed, status => Array.Exists(Unreachable, status.Is));
        server.HasLostPlc |= intervals > IntervalsForFirstValues && Has(fed, StatusCode.BadWaitingForInitialData.Is);
    }

    /// <summary>Reads some tags of a server for as long as it has lost its PLC. Ends by cancellation.</summary>
    public async Task WatchForReturnAsync(ServerLine server, Func<bool> isInUse, TimeSpan interval, CancellationToken cancellation)
    {
        while (true)
        {
            await Task.Delay(interval, time, cancellation).ConfigureAwait(false);
            if (server is { HasLostPlc: true, Live: { } live } && !isInUse() && await HasValuesAsync(live, cancellation).ConfigureAwait(false))
            {
                server.HasLostPlc = false;
                server.Events.Inform("This server has values from its PLC again.");
            }
        }
    }

    private static bool Has(TagTable[] fed, Predicate<StatusCode> match) => Array.Exists(fed, table => table.Any(value => match(value.Status)));

    private async Task<bool> HasValuesAsync(LiveSession live, CancellationToken cancellation)
    {
        try
        {
            NodeAddress[] nodes = [.. tables().SelectMany(table => table.Nodes).Take(NodesTried)];
            var values = await live.Reader.ReadAsync(nodes, anew: false, cancellation).ConfigureAwait(false);
            return Array.Exists(values, value => value.Status.IsGood);
        }
        catch (OpcException)
        {
            return false;
        }
    }
}
