using Edge.Opc.Binary;
using Edge.Opc.Client.Naming;
using Edge.Opc.Client.Redundancy;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>An active session, and what is known of the server through it.</summary>
internal sealed class ClientSession
{
    private static readonly StatusCode[] Fatal =
    [
        StatusCode.BadSessionIdInvalid, StatusCode.BadSessionClosed, StatusCode.BadSessionNotActivated, StatusCode.BadSecureChannelIdInvalid,
        StatusCode.BadSecureChannelClosed, StatusCode.BadServerHalted, StatusCode.BadShutdown,
    ];

    private static readonly TimeSpan LongestMaintenancePause = TimeSpan.FromHours(1);

    private readonly TaskCompletionSource<OpcException> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private long _askedAt = long.MinValue;
    private bool _wasChecked;

    public ClientSession(ClientChannel channel, SessionTicket ticket, OpcLinkOptions options, TimeProvider time)
    {
        (Channel, Ticket, Options, Time) = (channel, ticket, options, time);
        (Batches, Names) = (new(this), new(this));
        channel.Ended.ContinueWith(cause => End(cause.Result), TaskScheduler.Default);
    }

    public ClientChannel Channel { get; }

    public SessionTicket Ticket { get; }

    public OpcLinkOptions Options { get; }

    public TimeProvider Time { get; }

    public BatchCaller Batches { get; }

    public NameGuard Names { get; }

    /// <summary>A server that does not tell counts as healthy.</summary>
    public int ServiceLevel { get; private set; } = Redundancy.ServiceLevel.Healthy;

    public RedundancySupport RedundancySupport { get; private set; }

    /// <summary>For a server that is used alone: why it may not be the one in charge. Null if nothing points to that.</summary>
    public string? DoubtAlone =>
        Options.Standby is not null ? null
        : ServiceLevel < Redundancy.ServiceLevel.Healthy
            ? $"Its ServiceLevel is {ServiceLevel}, and a healthy server gives 200 or more. If it is the passive half of a pair, name the other as Standby."
        : RedundancySupport.HasOneInCharge()
            ? $"It is one of a {RedundancySupport} pair, and may discard writes while the other is in charge. Name the other as Standby."
        : null;

    /// <summary>How long the present health check has been waiting.</summary>
    public TimeSpan Unanswered => Interlocked.Read(ref _askedAt) is not long.MinValue and var asked ? Time.GetElapsedTime(asked) : TimeSpan.Zero;

    public NamespaceTable Namespaces { get; private set; } = new(default);

    public TimeSpan? ClockSkew { get; private set; }

    /// <summary>Completes with the cause.</summary>
    public Task<OpcException> Ended => _ended.Task;

    public void End(OpcException cause) => _ended.TrySetResult(cause);

    /// <summary>Null if the server lacks the namespace, or the node is not to be trusted. <see cref="Refusal"/> tells which.</summary>
    public NodeId? Resolve(NodeAddress node) => Names.Refusal(node) is null ? Namespaces.Resolve(node) : null;

    public StatusCode Refusal(NodeAddress node) => Names.Refusal(node) ?? StatusCode.BadNodeIdUnknown;

    public void EndIfFatal(StatusCode status)
    {
        if (status.IsBad && Array.Exists(Fatal, status.Is))
        {
            End(new(status, $"The server ended the session with {status}."));
        }
    }

    public void ThrowIfEnded()
    {
        if ((Channel.Ended.IsCompleted ? Channel.Ended : Ended) is { IsCompleted: true } cause)
        {
            throw new OpcException(StatusCode.BadNotConnected, cause.Result.Message, cause.Result);
        }
    }

    public async Task<TResponse> CallAsync<TResponse>(IRequest<TResponse> request, CancellationToken cancellation)
        where TResponse : IResponse
    {
        ThrowIfEnded();
        var answer = await Channel.ExchangeAsync(Ticket.Token!.Value, request, cancellation).ConfigureAwait(false);
        EndIfFatal(answer.Status);
        ClockSkew = request is ReadRequest && answer.ServerTime.ToDate() is { } serverTime ? serverTime - Time.GetUtcNow() : ClockSkew;
        return answer.Expect(request);
    }

    /// <summary>A call that fails shows in the status of its items.</summary>
    public Task<DataValue[]> ReadAsync(ReadValueId[] items, CancellationToken cancellation) => Batches.CallAsync<ReadValueId, ReadResponse, DataValue>(
        StandardNodes.MaxNodesPerRead, items, batch => new ReadRequest(0, Timestamps.Neither, batch), status => new(default, status), cancellation);

    /// <exception cref="OpcException">A call failed as a whole.</exception>
    public Task<DataValue[]> ReadOrThrowAsync(ReadValueId[] items, CancellationToken cancellation) => Batches.CallAsync<ReadValueId, ReadResponse, DataValue>(
        StandardNodes.MaxNodesPerRead, items, batch => new ReadRequest(0, Timestamps.Neither, batch),
        status => throw new OpcException(status, $"Reading failed with {status}."), cancellation);

    /// <summary>A call that fails shows in the status of its items.</summary>
    public Task<StatusCode[]> WriteAsync(WriteValue[] items, CancellationToken cancellation) => Batches.CallAsync<WriteValue, WriteResponse, StatusCode>(
        StandardNodes.MaxNodesPerWrite, items, batch => new WriteRequest(batch), status => status, cancellation);

    /// <summary>Keeps the session alive, and throws if the server is not running or has renumbered its namespaces.</summary>
    public async Task CheckHealthAsync(CancellationToken cancellation)
    {
        // A server that is used alone is asked for its place in a pair only once.
        ReadValueId[] ofPair = Options.Standby is null && _wasChecked ? []
            : [new(StandardNodes.ServiceLevel), new(StandardNodes.EstimatedReturnTime), new(StandardNodes.RedundancySupport)];
        _wasChecked = true;
        Interlocked.Exchange(ref _askedAt, Time.GetTimestamp());
        var values = await ReadAsync([new(StandardNodes.State), new(StandardNodes.NamespaceArray), .. ofPair], cancellation).ConfigureAwait(false);
        Interlocked.Exchange(ref _askedAt, long.MinValue);
        cancellation.ThrowIfCancellationRequested();
        ThrowIfEnded();
        if (values is [_, _, _, _, { Status.IsGood: true, Value: { IsNumber: true } kind }])
        {
            RedundancySupport = (RedundancySupport)kind.Number;
        }

        if (values is [_, _, { Status.IsGood: true, Value.Number: >= 0 and <= byte.MaxValue and var level }, var returns, _])
        {
            ServiceLevel = (int)level;
            if (ServiceLevel == Redundancy.ServiceLevel.Maintenance && Options.Standby is not null)
            {
                throw new MaintenanceException(PauseUntil(returns.Value));
            }
        }

        if (values[0] is { Status.IsGood: true, Value: { IsNumber: true, Number: not 0 and var state } })
        {
            throw new OpcException(StatusCode.BadServerHalted, $"The server is not running: its state is {(ServerState)state}.");
        }

        if (values[1] is { Status.IsGood: true, Value.IsArray: true })
        {
            var table = new NamespaceTable(values[1].Value);
            Namespaces = table.Extends(Namespaces) ? table : throw new OpcException(StatusCode.BadInvalidState, "The server has renumbered its namespaces.");
        }
    }

    /// <summary>Without a time to come, the specification asks for a pause much longer than the usual one.</summary>
    private TimeSpan PauseUntil(Variant returns) =>
        returns.Type == OpcDataType.DateTime && new UaTime(returns.Bits).ToDate() - Time.GetUtcNow() - (ClockSkew ?? TimeSpan.Zero) is { Ticks: > 0 } left
            ? TimeSpan.FromTicks(Math.Clamp(left.Ticks, Math.Min(Options.MaxReconnectDelay.Ticks, LongestMaintenancePause.Ticks), LongestMaintenancePause.Ticks))
            : 10 * Options.MaxReconnectDelay;
}
