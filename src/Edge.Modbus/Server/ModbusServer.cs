using System.Net;
using System.Net.Sockets;
using Edge.Modbus.Wire;

namespace Edge.Modbus.Server;

/// <summary>As much of a server as a simulator needs: it takes requests off the wire, and sends what its owner answers.</summary>
/// <param name="answer">Given the unit and a well-formed request, on any thread. Null leaves it unanswered.</param>
internal sealed class ModbusServer(IPEndPoint address, Func<byte, Request, Reply?> answer) : IDisposable
{
    private const int MostClients = 64;

    // The client that has been quiet for longest comes first, and makes room when there is none.
    private readonly List<Socket> _clients = [];
    private IPEndPoint _address = address;
    private TcpListener? _listener;

    public ModbusEndpoint Endpoint => new($"{_address.Address}", _address.Port);

    /// <summary>Listens. After a stop it takes the same port again.</summary>
    /// <exception cref="ModbusException">The port is taken.</exception>
    public void Start()
    {
        var listener = new TcpListener(_address);
        try
        {
            listener.Start();
        }
        catch (SocketException error)
        {
            listener.Dispose();
            throw new ModbusException($"Cannot listen on {Endpoint}: {error.Message.TrimEnd('.')}.", error);
        }

        lock (_clients)
        {
            (_listener, _address) = (listener, (IPEndPoint)listener.LocalEndpoint);
        }

        _ = AcceptAsync(listener);
    }

    public void Stop()
    {
        lock (_clients)
        {
            _listener?.Dispose();
            _listener = null;
            DropConnections();
        }
    }

    public void DropConnections()
    {
        lock (_clients)
        {
            var dropped = _clients.ToList();
            _clients.Clear();
            dropped.ForEach(client => client.Dispose());
        }
    }

    public void Dispose() => Stop();

    /// <returns>Null for no answer.</returns>
    public Frame? Answer(Frame frame)
    {
        if (Pdu.DecodeRequest(frame.Pdu, out var refusal) is not { } request)
        {
            return frame with { Pdu = Pdu.Refuse(frame.Pdu[0], refusal) };
        }

        return answer(frame.Unit, request) is { } reply ? frame with { Pdu = Pdu.Encode(request, reply) } : null;
    }

    private async Task AcceptAsync(TcpListener listener)
    {
        while (Volatile.Read(ref _listener) == listener)
        {
            try
            {
                var client = await listener.AcceptSocketAsync();
                _ = Task.Run(() => ServeAsync(listener, client));
            }
            catch (Exception error) when (error is SocketException or InvalidOperationException)
            {
                // The listener was stopped, or a client gave up before it was accepted.
            }
        }
    }

    private async Task ServeAsync(TcpListener listener, Socket client)
    {
        try
        {
            client.NoDelay = true;
            await using var stream = new NetworkStream(client);
            while (Seat(listener, client))
            {
                if (Answer(await Frame.ReadAsync(stream, CancellationToken.None)) is { } reply)
                {
                    await stream.WriteAsync(reply.ToBytes());
                }
            }
        }
        catch (Exception error) when (error is IOException or SocketException or ModbusException or ObjectDisposedException)
        {
            // The client has gone, or does not speak Modbus. That costs its own connection alone.
        }
        finally
        {
            client.Dispose();
            lock (_clients)
            {
                _clients.Remove(client);
            }
        }
    }

    /// <returns>False once the server has stopped.</returns>
    private bool Seat(TcpListener listener, Socket client)
    {
        lock (_clients)
        {
            _clients.Remove(client);
            _clients.Add(client);
            if (_clients is [var quietest, ..] and { Count: > MostClients })
            {
                _clients.RemoveAt(0);
                quietest.Dispose();
            }

            return _listener == listener;
        }
    }
}
