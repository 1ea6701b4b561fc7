namespace Edge.Host.Tests.Tags;

/// <summary>
/// Another stack's server on loopback, whose tags are added as a test needs them. Its script replies with its port, and then
/// to each "add", "set" or "get". asyncua also takes "level" (ServiceLevel), "subscriptions" and "listen".
/// </summary>
internal sealed class PeerPlc(PeerProcess process, int port)
{
    public const string Namespace = "urn:test:shapes";

    public string Endpoint => $"opc.tcp://127.0.0.1:{port}";

    public async Task<double[]> AskAsync(object command) =>
        Array.ConvertAll(await process.AskAsync<double?[]>(command), value => value ?? double.NaN);

    /// <summary>How often a client has tried to write each node, of any name, since this was last asked. Only asyncua counts.</summary>
    public Task<Dictionary<string, int>> WritesAsync() => process.AskAsync<Dictionary<string, int>>(new { writes = true });
}

/// <summary>Starts each peer once for a class of tests, and only if one of them asks for it.</summary>
public sealed class PeerPlcs : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly Dictionary<PeerKind, (PeerProcess Process, PeerPlc Plc)> _started = [];

    public async ValueTask DisposeAsync()
    {
        foreach (var (process, _) in _started.Values)
        {
            await process.DisposeAsync();
        }

        _folder.Dispose();
    }

    internal async Task<PeerPlc> GetAsync(PeerKind stack)
    {
        if (!_started.TryGetValue(stack, out var peer))
        {
            var process = new PeerProcess(stack, "plc", stack == PeerKind.Asyncua ? PeerPlc.Namespace : $"{PeerPlc.Namespace} {_folder.Path}");
            peer = _started[stack] = (process, new PeerPlc(process, await process.ReplyAsync<int>()));
        }

        return peer.Plc;
    }
}
