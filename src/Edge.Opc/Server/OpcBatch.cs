namespace Edge.Opc.Server;

/// <summary>Holds the server's lock, which is re-entrant. Clients see all that was set within it, or none. Dispose it exactly once.</summary>
public readonly ref struct OpcBatch
{
    private readonly AddressSpace _space;

    internal OpcBatch(AddressSpace space) => _space = space;

    public void Dispose() => _space.EndBatch();
}
