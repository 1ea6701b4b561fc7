using System.Security.Cryptography.X509Certificates;
using System.Text.Json;

namespace Edge.Tests.Support;

/// <param name="Type">Boolean, Float, Double, or an integer type of up to 32 bits, by its OPC UA name. asyncua also takes DateTime, as Unix seconds.</param>
internal sealed record PeerVariable(string Id, string Type = "Double", double Value = 0, bool Writable = false, string Unit = null, string Description = null);

internal sealed record PeerServerOptions(IReadOnlyList<PeerVariable> Variables)
{
    /// <summary>0 takes a free port.</summary>
    public int Port { get; init; }

    public int KeyBits { get; init; } = 2048;

    public Dictionary<string, string> Users { get; init; } = [];

    public bool AllowAnonymous { get; init; } = true;

    /// <summary>Refuses clients until <see cref="PeerServer.TrustAsync"/>. node-opcua only.</summary>
    public bool TrustedOnly { get; init; }
}

/// <summary>
/// Another stack's server, on loopback, with None and every secure policy, and its variables in the folder Objects/Plant.
/// The script replies with its port once it listens, then to each "set", "get" or "trust".
/// </summary>
internal sealed class PeerServer : IAsyncDisposable
{
    public const string NamespaceUri = "urn:test:peer-plant";
    private readonly ScratchFolder _folder = new();
    private PeerProcess _process;

    public string Endpoint { get; private set; }

    public string CertificateFile { get; private set; }

    /// <summary>A variable's address, as a configuration has it.</summary>
    public static string Node(string id) => $"nsu={NamespaceUri};s={id}";

    public static async Task<PeerServer> StartAsync(PeerKind stack, PeerServerOptions options)
    {
        var server = new PeerServer();
        try
        {
            var (applicationUri, certificate, key) = PeerCertificate.Create(server._folder, options.KeyBits);
            var pki = server._folder.File("pki");
            var settings = new { options.Port, options.Users, options.AllowAnonymous, options.TrustedOnly, options.Variables, NamespaceUri, applicationUri, certificate, key, pki };
            server._process = new(stack, "server", server._folder.Write("settings.json", JsonSerializer.Serialize(settings, JsonSerializerOptions.Web)));
            (server.Endpoint, server.CertificateFile) = ($"opc.tcp://127.0.0.1:{await server._process.ReplyAsync<int>()}", certificate);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public Task SetAsync(string id, double value, bool good = true) => SetAsync(new Dictionary<string, double> { [id] = value }, good);

    public Task SetAsync(IReadOnlyDictionary<string, double> set, bool good = true) => _process.AskAsync<double>(new { set, good });

    public Task<double> GetAsync(string id) => _process.AskAsync<double>(new { get = id });

    /// <summary>Has node-opcua trust a client's certificate, as its operator would.</summary>
    public Task TrustAsync(string certificateFile)
    {
        using var certificate = X509CertificateLoader.LoadCertificateFromFile(certificateFile);
        return _process.AskAsync<double>(new { trust = certificate.RawData });
    }

    public async ValueTask DisposeAsync()
    {
        if (_process is not null)
        {
            await _process.DisposeAsync();
        }

        _folder.Dispose();
    }
}
