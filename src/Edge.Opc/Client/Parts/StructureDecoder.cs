using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Parts;

/// <summary>Decodes a structure by a layout. Both come from the server, so depth and size are bounded whatever they say.</summary>
internal sealed class StructureDecoder
{
    private readonly Layout _layout;
    private readonly UaReader _reader;

    // A structure without members takes no bytes, so the body's length alone does not bound the work.
    private int _valuesLeft;

    private StructureDecoder(Layout layout, ReadOnlyMemory<byte> body) =>
        (_layout, _reader, _valuesLeft) = (layout, new(body), (int)Math.Min(Limits.StructureValues, Limits.StructureMembers + (4L * body.Length)));

    /// <exception cref="OpcException">The body does not fit the layout to the last byte, or exceeds a limit.</exception>
    public static Variant Decode(Layout layout, ReadOnlyMemory<byte> body)
    {
        var decoder = new StructureDecoder(layout, body);
        var value = decoder.Structure(layout.Root, depth: 1);
        return decoder._reader.Remaining == 0 ? value : throw Misfit("it is longer than its definition");
    }

    private static OpcException Misfit(string flaw) => new(StatusCode.BadDecodingError, $"A structure cannot be read: {flaw}.");

    private Variant Structure(NodeId type, int depth)
    {
        var (kind, layouts) = depth <= Limits.Nesting ? _layout.Structures[type] : throw Misfit($"it is nested more than {Limits.Nesting} deep");
        var isUnion = kind is StructureKind.Union or StructureKind.UnionWithSubtypedValues;

        // A union begins with the number of its member, from 1. Optional members have a bit each, in their order.
        var head = isUnion || kind == StructureKind.WithOptionalFields ? _reader.ReadUInt32() : 0;
        var members = new Member[Spend(layouts.Length)];
        var optional = 0;
        for (var i = 0; i < members.Length; i++)
        {
            var present = isUnion ? head == i + 1 : !layouts[i].IsOptional || (optional++ < 32 && ((head >> (optional - 1)) & 1) != 0);
            members[i] = new(layouts[i].Name, !present ? default : layouts[i].Rank < 1 ? Single(layouts[i], depth) : Array(layouts[i], depth), !present);
        }

        var fits = isUnion ? head <= members.Length : optional >= 32 || head >> optional == 0;
        return fits ? new(OpcDataType.ExtensionObject, 0, members) : throw Misfit("it holds a member that its definition lacks");
    }

    private Variant Single(MemberLayout member, int depth) => member.Type == OpcDataType.Unknown ? Structure(member.Structure, depth + 1) : _reader.Scalar(member.Type);

    /// <summary>A matrix has its dimensions in place of a length, and reads as a flat array.</summary>
    private Variant Array(MemberLayout member, int depth)
    {
        var length = member.Rank == 1 ? _reader.ReadInt32()
            : _reader.ReadArray<int>() is [_, ..] sizes ? sizes.Aggregate(1L, (product, size) => Math.Min(product * Math.Max(size, 0), int.MaxValue)) : 0;
        var elements = new Variant[Spend((int)Math.Max(length, 0))];
        for (var i = 0; i < elements.Length; i++)
        {
            elements[i] = Single(member, depth);
        }

        return new(member.Type == OpcDataType.Unknown ? OpcDataType.ExtensionObject : member.Type, 0, elements, IsArray: true);
    }

    private int Spend(int values) => (_valuesLeft -= values) >= 0 ? values : throw Misfit("it holds too many values");
}
