namespace Edge.Opc.Server;

/// <param name="Id">The node's string identifier, unique in the server.</param>
/// <param name="Type">Boolean, a number or String.</param>
public sealed record VariableOptions(string Id, OpcDataType Type = OpcDataType.Double)
{
    /// <summary>The name in its folder; by default the identifier.</summary>
    public string? Name { get; init; }

    public string? Description { get; init; }

    /// <summary>Served as the EngineeringUnits property.</summary>
    public string? Unit { get; init; }

    public double InitialValue { get; init; }

    public bool Writable { get; init; }

    /// <summary>
    /// Called with a client's number before it is stored; a bad status refuses it. It runs under the server's lock,
    /// so never during another thread's batch. It may set variables, and must not wait for another thread.
    /// </summary>
    public Func<double, StatusCode>? OnWrite { get; init; }
}
