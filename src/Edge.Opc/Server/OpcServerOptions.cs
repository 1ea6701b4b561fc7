using System.Net;
using Edge.Opc.Security;

namespace Edge.Opc.Server;

public sealed record OpcServerOptions
{
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>0 takes a free port, which is then kept across restarts.</summary>
    public int Port { get; init; } = 4840;

    public string ApplicationName { get; init; } = "Edge";

    /// <summary>The namespace of the folders and variables that are added.</summary>
    public required string NamespaceUri { get; init; }

    /// <summary>Each policy but None is offered in both modes.</summary>
    public IReadOnlyList<SecurityPolicy> Policies { get; init; } =
        [SecurityPolicy.Basic256Sha256, SecurityPolicy.Aes128_Sha256_RsaOaep, SecurityPolicy.Aes256_Sha256_RsaPss];

    /// <summary>Needed for every policy but None. Without it passwords travel readable.</summary>
    public CertificateStore? Certificates { get; init; }

    /// <summary>Skips the check of trust alone: dates, key size, usage and URI are still checked.</summary>
    public bool AcceptAnyClient { get; init; }

    public bool AllowAnonymous { get; init; } = true;

    /// <summary>Passwords by user name.</summary>
    public IReadOnlyDictionary<string, string> Users { get; init; } = new Dictionary<string, string>();

    public int MaxSessions { get; init; } = 100;

    /// <summary>Clients must renew their keys at least this often.</summary>
    public TimeSpan MaxTokenLifetime { get; init; } = TimeSpan.FromHours(1);
}
