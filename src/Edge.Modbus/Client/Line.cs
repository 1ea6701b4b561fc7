using System.Net.Sockets;
using Edge.Modbus.Wire;

namespace Edge.Modbus.Client;

/// <summary>The one connection to a device. It takes one request at a time, and any failure ends it.</summary>
internal sealed class Line(ModbusClientOptions options, TimeProvider time) : IDisposable
{
    private volatile Stream? _stream;
    private long? _answeredAt;

    // It counts on across connections, since a gateway may hand a late reply to the next one.
    private ushort _transaction;

    public bool IsOpen => _stream is not null;

    /// <exception cref="ModbusException">There is no connection.</exception>
    public async Task<Stream> DialAsync(CancellationToken stop)
    {
        using var limit = new CancellationTokenSource(options.Timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, limit.Token);
        try
        {
            return await options.Dial(options.Endpoint, either.Token);
        }
        catch (Exception error) when (error is SocketException or IOException or OperationCanceledException)
        {
            stop.ThrowIfCancellationRequested();
            var cause = error switch
            {
                OperationCanceledException => $"nothing answered within {Patience}",
                SocketException { SocketErrorCode: SocketError.ConnectionRefused } =>
                    "it refuses. Check the port, and whether another client holds the device's only connection",
                _ => error.Message.TrimEnd('.'),
            };
            throw new ModbusException($"Cannot connect to {options.Endpoint}: {cause}.", error);
        }
    }

    public void Open(Stream stream) => _stream = stream;

    /// <param name="deadline">A timestamp after which the request is not sent.</param>
    /// <returns>Null if the deadline had passed.</returns>
    /// <exception cref="ModbusException">The connection has ended.</exception>
    public async Task<Reply?> AskAsync(Request request, long? deadline, CancellationToken stop)
    {
        var stream = _stream ?? throw new ModbusException($"There is no connection to {options.Endpoint}.");
        await PauseAsync(stop);
        using var limit = new CancellationTokenSource(options.Timeout, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, limit.Token);
        var (bytes, stray) = (new Frame(++_transaction, options.Unit, Pdu.Encode(request)).ToBytes(), "");
        if (deadline is not null && time.GetTimestamp() > deadline)
        {
            return null;
        }

        try
        {
            await stream.WriteAsync(bytes, either.Token);
            while (true)
            {
                var frame = await Frame.ReadAsync(stream, either.Token);
                if (frame.Transaction == _transaction && frame.Unit == options.Unit && Pdu.DecodeReply(request, frame.Pdu) is { } reply)
                {
                    _answeredAt = options.Pause > TimeSpan.Zero ? time.GetTimestamp() : null;
                    return reply;
                }

                stray = Describe(frame);
            }
        }
        catch (Exception error) when (error is IOException or ModbusException or ObjectDisposedException or OperationCanceledException)
        {
            Abort();
            stop.ThrowIfCancellationRequested();
            throw Explain(error, request, stray);
        }
    }

    public void Dispose() => Interlocked.Exchange(ref _stream, null)?.Dispose();

    private string Patience => $"{options.Timeout.TotalSeconds:0.###} s";

    /// <summary>After an orderly close the system would go on resending, and a write could arrive minutes late.</summary>
    private void Abort()
    {
        using var stream = Interlocked.Exchange(ref _stream, null);
        (stream as NetworkStream)?.Socket.Close(timeout: 0);
    }

    private async Task PauseAsync(CancellationToken stop)
    {
        while (_answeredAt is { } since && options.Pause - time.GetElapsedTime(since) is { Ticks: > 0 } left)
        {
            // Timers count whole milliseconds, and round down.
            await Task.Delay(TimeSpan.FromMilliseconds(Math.Ceiling(left.TotalMilliseconds)), time, stop);
        }
    }

    private string Describe(Frame stray) =>
        stray.Transaction != _transaction ? " Only a reply to another request came."
        : stray.Unit != options.Unit ? $" A reply came from unit {stray.Unit} instead."
        : " A reply came whose function or length does not fit.";

    private ModbusException Explain(Exception error, Request request, string stray) => error switch
    {
        OperationCanceledException =>
            new($"Unit {options.Unit} at {options.Endpoint} did not answer the {request} within {Patience}.{stray}") { IsSilence = true },
        ModbusException => new($"The reply from {options.Endpoint} is damaged. {error.Message}", error),
        _ => new($"{options.Endpoint} has closed the connection. Some devices serve only one client at a time.", error),
    };
}
