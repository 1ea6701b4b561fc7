using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using Edge.Opc.Channel;

namespace Edge.Opc.Tests.Rigs;

/// <summary>Passes frames between a link and a rig's server on loopback, and lets a test change them on the way.</summary>
internal sealed class Relay : IAsyncDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly Task _accepting;

    public Relay(int serverPort)
    {
        _listener.Start();
        Endpoint = $"opc.tcp://{_listener.LocalEndpoint}";
        _accepting = AcceptAsync(serverPort);
    }

    public string Endpoint { get; }

    public ConcurrentQueue<byte[]> Requests { get; } = new();

    /// <summary>Gives the frames to send in place of each one.</summary>
    public Func<byte[], byte[][]> ToServer { get; set; } = frame => [frame];

    public Func<byte[], byte[][]> ToClient { get; set; } = frame => [frame];

    public async ValueTask DisposeAsync()
    {
        _listener.Dispose();
        await _accepting.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    private static async Task PassAsync(TcpClient from, TcpClient to, Func<byte[], byte[][]> change)
    {
        var reader = new FrameReader(from.GetStream());
        while (true)
        {
            foreach (var frame in change((await reader.ReadAsync()).ToArray()))
            {
                await to.GetStream().WriteAsync(frame);
            }
        }
    }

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
        await Task.WhenAny(PassAsync(server, client, frame => ToClient(frame)), PassAsync(client, server, frame =>
        {
            Requests.Enqueue(frame);
            return ToServer(frame);
        }));
    }
}
