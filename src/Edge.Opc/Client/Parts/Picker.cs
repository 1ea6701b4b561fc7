using System.Globalization;
using Edge.Opc.Binary;

namespace Edge.Opc.Client.Parts;

/// <param name="Problem">Why there is no value, in words for a user.</param>
internal readonly record struct Picked(Variant Value, StatusCode Status = default, string? Problem = null);

/// <summary>Takes parts out of a node's value. What cannot be picked out has a bad status, and never a number.</summary>
/// <param name="layoutOf">The layout behind an encoding, if it is known.</param>
internal sealed class Picker(Func<NodeId, Layout?> layoutOf)
{
    public static Picker WithoutLayouts { get; } = new(_ => null);

    public TagValue ValueOf(DataValue whole, TagPart? part) => TagValue.Of(part is null ? whole : Apply(whole, Pick(whole.Value, part)));

    /// <summary>The server's own status counts first: a value that it calls bad is often null.</summary>
    public static DataValue Apply(DataValue whole, Picked picked) => new(picked.Value, whole.Status.IsGood && picked.Status.IsBad ? picked.Status : whole.Status);

    public Picked Pick(Variant whole, TagPart part)
    {
        var picked = part.Index is { } index ? Element(whole, index) : new(whole);
        picked = part.Field is { } path && picked.Problem is null ? Follow(picked, path) : picked;
        picked = part.Bit is { } bit && picked.Problem is null ? Bit(picked.Value, bit) : picked;
        return part.IsTime && picked.Value is { Type: OpcDataType.DateTime, IsArray: false, Bits: var ticks }
            ? new(Variant.Of(OpcDataType.Double, Math.Max(0, new UaTime(ticks).ToDate()?.ToUnixTimeMilliseconds() ?? 0) / 1000.0))
            : picked;
    }

    /// <summary>Decodes a structure that is still encoded. Any other value is left as it is.</summary>
    public Picked Open(Variant value)
    {
        try
        {
            return value.Content is not ExtensionObject encoded ? new(value)
                : layoutOf(encoded.Encoding) is { } layout ? new(StructureDecoder.Decode(layout, encoded.Body))
                : new(default, StatusCode.BadDataTypeIdUnknown,
                    "The server gives no definition of its structure, so Field cannot be used. Many PLCs give each member a node of its own: look below it in edge browse.");
        }
        catch (OpcException)
        {
            return new(default, StatusCode.BadDecodingError, "Its structure does not fit the definition that the server gives, or is too large.");
        }
    }

    private static Picked Mismatch(Variant value, string wanted) => new(default, StatusCode.BadTypeMismatch, value switch
    {
        { IsArray: true } => $"It is an array, not {wanted}.",
        { Type: OpcDataType.ExtensionObject } => $"It is a structure, not {wanted}.",
        { Type: OpcDataType.Unknown } => "It holds no value.",
        _ => $"It is of type {value.Type}, not {wanted}.",
    });

    private static Picked Unwrapped(Variant value) => new(value.Content is Variant inner ? inner : value);

    private static Picked ValueOf(Member member) => !member.IsAbsent ? Unwrapped(member.Value) : new(default, StatusCode.BadNoMatch, PeerText.Clean(
        $"Its member '{member.Name}' is absent at present: it is optional, or its union holds another. Edge reads it whenever it is there."));

    /// <summary>A server may send an array of bytes as a ByteString.</summary>
    private static Picked Element(Variant array, int index)
    {
        var length = array.Content is byte[] bytes ? bytes.Length : array.Elements.Length;
        return array.Content is not byte[] && !array.IsArray ? Mismatch(array, "an array")
            : index >= length ? new(default, StatusCode.BadIndexRangeNoData, $"It has no element {index}: its length is {length}, and elements count from 0.")
            : Unwrapped(array.Content is byte[] packed ? new(OpcDataType.Byte, packed[index]) : array.Elements[index]);
    }

    private static Picked Bit(Variant word, int bit)
    {
        var width = word.IsArray ? 0 : word.Type switch
        {
            OpcDataType.SByte or OpcDataType.Byte => 8,
            OpcDataType.Int16 or OpcDataType.UInt16 => 16,
            OpcDataType.Int32 or OpcDataType.UInt32 => 32,
            OpcDataType.Int64 or OpcDataType.UInt64 => 64,
            _ => 0,
        };
        return width == 0 ? Mismatch(word, "an integer with bits")
            : bit >= width ? new(default, StatusCode.BadOutOfRange, $"It has no bit {bit}: the type {word.Type} has bits 0 to {width - 1}.")
            : new(new(OpcDataType.Boolean, (word.Bits >> bit) & 1));
    }

    /// <summary>A member's own name may hold dots or brackets, so the longest name that fits is taken.</summary>
    private Picked Follow(Picked at, string path)
    {
        for (var rest = $".{path}"; rest.Length > 0 && at.Problem is null;)
        {
            if (rest[0] == '[' && rest.IndexOf(']') is > 0 and var end && int.TryParse(rest.AsSpan(1, end - 1), NumberStyles.None, CultureInfo.InvariantCulture, out var index))
            {
                (at, rest) = (Element(at.Value, index), rest[(end + 1)..]);
            }
            else if ((at = Open(at.Value)).Value.Content is Member[] members)
            {
                var member = members.Where(one => Begins(rest, one.Name)).DefaultIfEmpty().MaxBy(one => one.Name?.Length);
                (at, rest) = member.Name is not null ? (ValueOf(member), rest[(member.Name.Length + 1)..])
                    : (new(default, StatusCode.BadNoMatch, PeerText.Clean($"It has no member '{rest.TrimStart('.')}'. There are: {string.Join(", ", members.Select(one => one.Name))}.")), "");
            }
            else if (at.Problem is null)
            {
                at = Mismatch(at.Value, "a structure");
            }
        }

        return at;
    }

    private static bool Begins(string path, string name) =>
        path[0] == '.' && path.AsSpan(1).StartsWith(name) && (path.Length == name.Length + 1 || path[name.Length + 1] is '.' or '[');
}
