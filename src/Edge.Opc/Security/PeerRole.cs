namespace Edge.Opc.Security;

/// <param name="Usage">The extended key usage that the role needs.</param>
internal sealed record PeerRole(string Name, string Usage)
{
    public static readonly PeerRole Server = new("server", "1.3.6.1.5.5.7.3.1");
    public static readonly PeerRole Client = new("client", "1.3.6.1.5.5.7.3.2");
}
