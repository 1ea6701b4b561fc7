using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.Logging;

namespace Edge.Opc.Server;

/// <summary>The listening socket and its connections, from one start of the server to its stop.</summary>
internal sealed class Listener : IAsyncDisposable
{
    private readonly OpcServer _server;
    private readonly ILogger _log;
    private readonly Socket _socket;
    private readonly ConcurrentDictionary<ServerConnection, Task> _connections = new();
    private readonly Task _accepting;
    private volatile bool _stopping;

    public Listener(OpcServer server, IPEndPoint address, ILogger log)
    {
        (_server, _log, _socket) = (server, log, new(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp));
        try
        {
            _socket.Bind(address);
            _socket.Listen();
        }
        catch (SocketException e)
        {
            _socket.Dispose();
            var cause = e.SocketErrorCode == SocketError.AddressAlreadyInUse ? "another program is using that port" : e.Message;
            throw new OpcException(StatusCode.BadResourceUnavailable, $"The OPC UA server cannot listen on {address}: {cause}.", e);
        }

        Port = ((IPEndPoint)_socket.LocalEndPoint!).Port;
        _accepting = Task.Run(AcceptAsync);
    }

    public int Port { get; }

    public IEnumerable<ServerConnection> Connections => _connections.Keys;

    public async ValueTask DisposeAsync()
    {
        _stopping = true;
        _socket.Dispose();
        await _accepting.ConfigureAwait(false);
        foreach (var connection in Connections)
        {
            connection.Close();
        }

        await Task.WhenAll(_connections.Values).ConfigureAwait(false);
    }

    private async Task AcceptAsync()
    {
        while (!_stopping)
        {
            try
            {
                var socket = await _socket.AcceptAsync().ConfigureAwait(false);
                socket.NoDelay = true;
                Admit(new(_server, new NetworkStream(socket, ownsSocket: true), $"opc.tcp://{socket.LocalEndPoint}"));
            }
            catch (Exception e) when (e is SocketException or IOException or ObjectDisposedException)
            {
                // The client left at once, or the process is out of handles, or we are stopping.
                await Task.Delay(_stopping ? 0 : 50).ConfigureAwait(false);
            }
        }
    }

    private void Admit(ServerConnection connection)
    {
        if (_connections.Count >= Limits.Connections && !MakeRoom())
        {
            _server.Warn($"A client was refused because {Limits.Connections} connections are open.");
            connection.Refuse(StatusCode.BadTcpServerTooBusy);
            return;
        }

        var serving = _connections[connection] = Task.Run(() => ServeAsync(connection));
        _ = serving.ContinueWith(finished => _connections.TryRemove(connection, out _), TaskScheduler.Default);
    }

    /// <summary>Drops the oldest connection that has no session, so that peers which cannot log in do not lock out those that can.</summary>
    private bool MakeRoom()
    {
        using var batch = _server.Batch();
        var inUse = _server.Sessions.All.Where(session => session.IsActive).Select(session => session.Connection);
        var oldest = Connections.Except(inUse).Where(connection => !connection.IsClosed).MinBy(connection => connection.Accepted);
        oldest?.Refuse(StatusCode.BadTcpServerTooBusy);
        return oldest is not null;
    }

    private async Task ServeAsync(ServerConnection connection)
    {
        try
        {
            await connection.RunAsync().ConfigureAwait(false);
        }
        catch (Exception e)
        {
            _log.LogError(e, "The OPC UA server closed a connection after a failure of its own.");
        }
    }
}
