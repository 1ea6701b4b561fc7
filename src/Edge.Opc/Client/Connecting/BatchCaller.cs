using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>Splits operations into calls that the server takes, and has one such call pending at a time.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore holds nothing to release unless its wait handle is used.")]
internal sealed class BatchCaller(ClientSession session)
{
    private const int Unadvertised = 1000, Largest = 5000;
    private readonly SemaphoreSlim _turn = new(1);

    // By the node under which the server advertises each limit.
    private readonly ConcurrentDictionary<uint, int> _limits = new();

    public async Task ReadLimitsAsync(CancellationToken cancellation)
    {
        uint[] nodes = [StandardNodes.MaxNodesPerRead, StandardNodes.MaxNodesPerWrite, StandardNodes.MaxMonitoredItemsPerCall, StandardNodes.MaxNodesPerTranslate];
        var values = await session.ReadAsync([.. nodes.Select(node => new ReadValueId(node))], cancellation).ConfigureAwait(false);
        foreach (var (node, value) in nodes.Zip(values).Where(pair => pair.Second is { Status.IsGood: true, Value.Number: >= 1 }))
        {
            _limits.TryAdd(node, (int)Math.Min(value.Value.Number, Largest));
        }
    }

    /// <summary>Gives one result for each item, and never throws: the items of a call that fails or is cancelled get <paramref name="failed"/>.</summary>
    public async Task<TResult[]> CallAsync<TItem, TResponse, TResult>(
        uint limitNode, TItem[] items, Func<TItem[], IRequest<TResponse>> request, Func<StatusCode, TResult> failed, CancellationToken cancellation)
        where TResponse : IResults<TResult>
    {
        var results = new TResult[items.Length];
        var size = LimitOf(limitNode);
        for (var done = 0; done < items.Length;)
        {
            var count = Math.Min(size, items.Length - done);
            try
            {
                var answers = (await CallInTurnAsync(request(items[done..(done + count)]), cancellation).ConfigureAwait(false)).Results;
                if (answers.Length != count)
                {
                    throw new OpcException(StatusCode.BadUnknownResponse, "The server's results do not match the request.");
                }

                answers.CopyTo(results, done);
                size = Math.Min(2 * size, LimitOf(limitNode));
            }
            catch (OpcException e) when (count > 1 && (e.Status.Is(StatusCode.BadTooManyOperations) || IsTooLarge(e.Status)))
            {
                // A count that is refused holds for the session. A size depends on the values, so it holds for this call alone.
                size = Math.Min(count / 2, LimitOf(limitNode));
                _limits[limitNode] = IsTooLarge(e.Status) ? LimitOf(limitNode) : size;
                continue;
            }
            catch (Exception e) when (e is OpcException or OperationCanceledException)
            {
                results.AsSpan(done, count).Fill(failed((e as OpcException)?.Status ?? StatusCode.BadTimeout));
            }

            done += count;
        }

        return results;
    }

    public static bool IsTooLarge(StatusCode status) =>
        status.Is(StatusCode.BadRequestTooLarge) || status.Is(StatusCode.BadResponseTooLarge) || status.Is(StatusCode.BadEncodingLimitsExceeded);

    private int LimitOf(uint node) =>
        Math.Min(_limits.GetValueOrDefault(node, Unadvertised), session.Options.MaxNodesPerCall > 0 ? session.Options.MaxNodesPerCall : Largest);

    private async Task<TResponse> CallInTurnAsync<TResponse>(IRequest<TResponse> request, CancellationToken cancellation)
        where TResponse : IResponse
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await session.CallAsync(request, cancellation).ConfigureAwait(false);
        }
        finally
        {
            _turn.Release();
        }
    }
}
