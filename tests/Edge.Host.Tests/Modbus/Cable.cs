using System.Net;
using System.Net.Sockets;

namespace Edge.Host.Tests.Modbus;

/// <summary>Passes bytes to a server on loopback. While it is cut they vanish, and neither side is told.</summary>
internal sealed class Cable : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);

    public Cable(int serverPort)
    {
        _listener.Start();
        _ = Task.Run(() => AcceptAsync(serverPort));
    }

    public int Port => ((IPEndPoint)_listener.LocalEndpoint).Port;

    public bool IsCut { get; set; }

    public void Dispose() => _listener.Dispose();

    private async Task AcceptAsync(int serverPort)
    {
        while (true)
        {
            _ = ServeAsync(await _listener.AcceptTcpClientAsync(), serverPort);
        }
    }

    private async Task ServeAsync(TcpClient accepted, int serverPort)
    {
        using var client = accepted;
        using var server = new TcpClient { NoDelay = client.NoDelay = true };
        await server.ConnectAsync(IPAddress.Loopback, serverPort);
        await Task.WhenAny(PassAsync(client, server), PassAsync(server, client));
    }

    private async Task PassAsync(TcpClient from, TcpClient to)
    {
        var buffer = new byte[512];
        while (await from.GetStream().ReadAsync(buffer) is > 0 and var length)
        {
            await to.GetStream().WriteAsync(buffer.AsMemory(0, IsCut ? 0 : length));
        }
    }
}
