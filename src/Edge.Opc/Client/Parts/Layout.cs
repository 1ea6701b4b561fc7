using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Parts;

/// <param name="Type">Unknown for a structure that is encoded in place, which <paramref name="Structure"/> then names.</param>
/// <param name="Rank">The number of its dimensions; below 1 for a single value.</param>
internal readonly record struct MemberLayout(string Name, OpcDataType Type, NodeId Structure = default, int Rank = -1, bool IsOptional = false);

internal sealed record StructureLayout(StructureKind Kind, MemberLayout[] Members)
{
    public bool Equals(StructureLayout? other) => other is not null && Kind == other.Kind && Members.AsSpan().SequenceEqual(other.Members);

    public override int GetHashCode() => HashCode.Combine(Kind, Members.Length);
}

/// <summary>How one type of structure is encoded, with every structure inside it by its data type. A type may contain itself.</summary>
internal sealed record Layout(NodeId Root, IReadOnlyDictionary<NodeId, StructureLayout> Structures)
{
    public bool Equals(Layout? other) =>
        other is not null && Root == other.Root && Structures.Count == other.Structures.Count && Structures.All(one => one.Value.Equals(other.Structures.GetValueOrDefault(one.Key)));

    public override int GetHashCode() => Root.GetHashCode();
}

/// <summary>A member of a decoded structure, which is a variant with an array of these as its content.</summary>
/// <param name="IsAbsent">It is optional and left out, or a union holds another. Its value is then null.</param>
internal readonly record struct Member(string Name, Variant Value, bool IsAbsent = false);
