using Edge.Opc.Binary;
using Edge.Opc.Security;

namespace Edge.Opc.Server;

internal sealed class Session(OpcServer server, ServerConnection creator, TimeSpan timeout)
{
    /// <summary>The secret that requests carry.</summary>
    public NodeId Token { get; } = NodeId.Opaque(0, PolicySuite.NewNonce());

    /// <summary>Stays set after the connection has ended: its security is what a new one must match.</summary>
    public ServerConnection Connection { get; set; } = creator;

    public byte[] Nonce { get; set; } = PolicySuite.NewNonce();

    public bool IsActive { get; set; }

    public string? UserName { get; set; }

    public long LastUsed { get; set; } = server.Time.GetTimestamp();

    public SubscriptionServices Subscriptions { get; } = new(server);

    public BrowseServices Browsing { get; } = new(server.Space);

    public bool HasExpired => !Subscriptions.HasPublishQueued && server.Time.GetElapsedTime(LastUsed) > timeout;
}
