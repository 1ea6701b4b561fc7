namespace Edge.Opc.Client;

/// <param name="IsProperty">A variable that describes its parent, such as EngineeringUnits.</param>
public sealed record BrowseEntry(NodeAddress Node, string Name, bool IsVariable, bool IsProperty);
