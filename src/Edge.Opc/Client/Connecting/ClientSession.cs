using Edge.Opc.Binary;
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

    private readonly TaskCompletionSource<OpcException> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public ClientSession(ClientChannel channel, SessionTicket ticket, OpcLinkOptions options, TimeProvider time)
    {
        (Channel, Ticket, Options, Time) = (channel, ticket, options, time);
        Batches = new(this);
        channel.Ended.ContinueWith(cause => End(cause.Result), TaskScheduler.Default);
    }

    public ClientChannel Channel { get; }

    public SessionTicket Ticket { get; }

    public OpcLinkOptions Options { get; }

    public TimeProvider Time { get; }

    public BatchCaller Batches { get; }

    public NamespaceTable Namespaces { get; private set; } = new(default);

    public TimeSpan? ClockSkew { get; private set; }

    /// <summary>Completes with the cause.</summary>
    public Task<OpcException> Ended => _ended.Task;

    public void End(OpcException cause) => _ended.TrySetResult(cause);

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

    /// <summary>Keeps the session alive, and throws if the server is not running or has renumbered its namespaces.</summary>
    public async Task CheckHealthAsync(CancellationToken cancellation)
    {
        var values = await ReadAsync([new(StandardNodes.State), new(StandardNodes.NamespaceArray)], cancellation).ConfigureAwait(false);
        cancellation.ThrowIfCancellationRequested();
        ThrowIfEnded();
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
}
