using System.Net.Sockets;

namespace Edge.Modbus.Client;

internal sealed record ModbusClientOptions(ModbusEndpoint Endpoint)
{
    public byte Unit { get; init; } = 1;

    /// <summary>For connecting, and for each answer.</summary>
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>From an answer to the next request.</summary>
    public TimeSpan Pause { get; init; }

    public TimeSpan PauseAfterConnecting { get; init; }

    /// <summary>In one request. 0 leaves only the protocol's limit.</summary>
    public int MostValues { get; init; }

    /// <summary>All values that are in use. A read may pass over them, which saves requests.</summary>
    public IReadOnlyList<Register> Known { get; init; } = [];

    public Func<ModbusEndpoint, CancellationToken, Task<Stream>> Dial { get; init; } = DialTcpAsync;

    private static async Task<Stream> DialTcpAsync(ModbusEndpoint endpoint, CancellationToken stop)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(endpoint.Host, endpoint.Port, stop);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
