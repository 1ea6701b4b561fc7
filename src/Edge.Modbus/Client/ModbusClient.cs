using Edge.Modbus.Wire;

namespace Edge.Modbus.Client;

/// <summary>Reads and writes many values of one device in few requests. Calls from several threads take turns.</summary>
internal sealed class ModbusClient(ModbusClientOptions options, TimeProvider time) : IDisposable
{
    private const string TooLate = "it was too late to send";

    private readonly Line _line = new(options, time);
    private readonly SemaphoreSlim _turn = new(1);
    private readonly Blocks _reads = new(writes: false, options.MostValues, options.Known);
    private readonly Blocks _writes = new(writes: true, options.MostValues);

    // Some devices take even one register or coil only by the function for several.
    private readonly HashSet<Table> _withoutSingleWrite = [];
    private bool _gatewayLostIt;
    private int _connections;

    public bool IsConnected => _line.IsOpen;

    /// <summary>Rises whenever the device may have restarted: with each connection, and when a gateway finds it again.</summary>
    public int Connections => Volatile.Read(ref _connections);

    /// <summary>How many the device has answered.</summary>
    public long Requests { get; private set; }

    /// <summary>Does nothing while there is a connection. For one thread at a time.</summary>
    /// <exception cref="ModbusException">With the cause.</exception>
    public async Task ConnectAsync(CancellationToken stop)
    {
        if (IsConnected)
        {
            return;
        }

        var stream = await _line.DialAsync(stop);
        try
        {
            await Task.Delay(options.PauseAfterConnecting, time, stop);
            await _turn.WaitAsync(stop);
        }
        catch (OperationCanceledException)
        {
            await stream.DisposeAsync();
            throw;
        }

        _reads.Forget();
        _writes.Forget();
        Interlocked.Increment(ref _connections);
        _line.Open(stream);
        _turn.Release();
    }

    /// <returns>For each, its own words or the device's refusal.</returns>
    /// <exception cref="ModbusException">There is no connection, or it has just failed.</exception>
    public async Task<Reply[]> ReadAsync(IReadOnlyList<Register> registers, CancellationToken stop)
    {
        var replies = new Dictionary<Register, Reply>();
        await _turn.WaitAsync(stop);
        try
        {
            foreach (var block in _reads.Join(registers))
            {
                await ReadBlockAsync(block, replies, stop);
            }
        }
        finally
        {
            _turn.Release();
        }

        return [.. registers.Select(register => replies[register])];
    }

    /// <summary>Never throws for the link's sake. Of two writes to one register, the last is sent.</summary>
    /// <returns>For each, why it does not count, or null. One that went unanswered may still have arrived.</returns>
    public async Task<string?[]> WriteAsync(IReadOnlyList<RegisterWrite> writes, CancellationToken stop)
    {
        var wanted = writes.Reverse().DistinctBy(write => write.Register).ToDictionary(write => write.Register);
        var outcomes = new Dictionary<Register, string?>();
        string? failure = null;
        await _turn.WaitAsync(CancellationToken.None);
        try
        {
            foreach (var block in _writes.Join(wanted.Keys))
            {
                await WriteBlockAsync(block, wanted, outcomes, stop);
            }
        }
        catch (Exception error) when (error is ModbusException or OperationCanceledException)
        {
            failure = error.Message.TrimEnd('.');
        }
        finally
        {
            _turn.Release();
        }

        return [.. writes.Select(write => outcomes.GetValueOrDefault(write.Register, failure))];
    }

    public void Dispose() => _line.Dispose();

    private async Task ReadBlockAsync(Register[] block, Dictionary<Register, Reply> replies, CancellationToken stop)
    {
        var start = block[0].Start;
        var request = Request.Read(block[0].Table, start, block.Max(register => register.End) - start);
        var reply = (await AskAsync(request, deadline: null, stop))!;
        foreach (var register in block)
        {
            replies[register] = reply.IsRefused ? reply : new(reply.Words[(register.Start - start)..(register.End - start)]);
        }

        foreach (var half in _reads.Learn(block, reply.Refusal))
        {
            await ReadBlockAsync(half, replies, stop);
        }
    }

    private async Task WriteBlockAsync(
        Register[] block, Dictionary<Register, RegisterWrite> wanted, Dictionary<Register, string?> outcomes, CancellationToken stop)
    {
        var writes = Array.ConvertAll(block, register => wanted[register]);
        var reply = await SendAsync(block[0], [.. writes.SelectMany(write => write.Words)], writes.Min(write => write.Deadline), stop);

        // A block goes by its earliest deadline. When that has passed, each value still has its own.
        var parts = reply is not null ? _writes.Learn(block, reply.Refusal) : block.Length > 1 ? [.. block.Chunk(1)] : [];
        foreach (var part in parts)
        {
            await WriteBlockAsync(part, wanted, outcomes, stop);
        }

        foreach (var register in parts.Length == 0 ? block : [])
        {
            outcomes[register] = reply is null ? TooLate : reply.IsRefused ? reply.Refusal.Explain() : null;
        }
    }

    private async Task<Reply?> SendAsync(Register first, ushort[] words, long? deadline, CancellationToken stop)
    {
        var single = words.Length == 1 && !_withoutSingleWrite.Contains(first.Table);
        var reply = await AskAsync(Request.Write(first.Table, first.Start, words, single), deadline, stop);
        if (words.Length > 1 || reply?.Refusal != Refusal.IllegalFunction)
        {
            return reply;
        }

        reply = await AskAsync(Request.Write(first.Table, first.Start, words, !single), deadline, stop);
        if (reply is { IsRefused: false } && !_withoutSingleWrite.Remove(first.Table))
        {
            _withoutSingleWrite.Add(first.Table);
        }

        return reply;
    }

    private async Task<Reply?> AskAsync(Request request, long? deadline, CancellationToken stop)
    {
        if (await _line.AskAsync(request, deadline, stop) is not { } reply)
        {
            return null;
        }

        if (_gatewayLostIt && !reply.Refusal.IsFromGateway())
        {
            Interlocked.Increment(ref _connections);
        }

        _gatewayLostIt = reply.Refusal.IsFromGateway();
        Requests++;
        return reply;
    }
}
