using Edge.Opc.Client.Parts;
using Edge.Opc.Services;

namespace Edge.Opc.Client;

/// <param name="Status">Whether the node was found. The value has a status of its own.</param>
/// <param name="DataType">The built-in type that the tag's type derives from; Unknown for an object.</param>
/// <param name="Writable">By this user.</param>
/// <param name="ValueText">The value of any type, for display.</param>
/// <param name="Unit">The display name of its EngineeringUnits property.</param>
public sealed record TagDescription(
    NodeAddress Node, StatusCode Status, string? DisplayName, string? Description, OpcDataType DataType, bool IsArray,
    bool Readable, bool Writable, TagValue Value, string ValueText, string? Unit)
{
    /// <summary>Why the part that the address names cannot be picked out.</summary>
    internal string? PartProblem { get; init; }

    /// <summary>The elements and members of an array or a structure, listed as they are asked for.</summary>
    internal IEnumerable<PartDescription> Parts { get; init; } = [];

    /// <summary>Whether the node is an array of several dimensions, or bytes in a ByteString, whose elements are only read.</summary>
    internal bool IsPacked { get; init; }

    /// <summary>Of a writable tag: its EURange, in which its values usually lie.</summary>
    internal ValueRange? UsualRange { get; init; }

    /// <summary>Of a writable tag: its InstrumentRange, outside which a server may refuse a write.</summary>
    internal ValueRange? InstrumentRange { get; init; }
}
