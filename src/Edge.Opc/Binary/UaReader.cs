using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;

namespace Edge.Opc.Binary;

/// <summary>Decodes a peer's bytes. Every length is checked before anything is allocated, and every flaw is an <see cref="OpcException"/>.</summary>
internal sealed partial class UaReader(ReadOnlyMemory<byte> data)
{
    // Each element takes at least one byte, so honest arrays never add up to more elements than the message has bytes.
    private int _elementsLeft = Math.Min(data.Length, Limits.ElementsPerMessage);
    private int _depth;

    public int Position { get; private set; }

    public int Remaining => data.Length - Position;

    /// <summary>Lets extension objects point into the input instead of copying it.</summary>
    public bool Borrow { get; set; }

    public T Read<T>() => Codec<T>.Read(this);

    public bool ReadBoolean() => ReadByte() != 0;

    public byte ReadByte() => Take(1)[0];

    public ushort ReadUInt16() => BinaryPrimitives.ReadUInt16LittleEndian(Take(2));

    public int ReadInt32() => BinaryPrimitives.ReadInt32LittleEndian(Take(4));

    public uint ReadUInt32() => (uint)ReadInt32();

    public long ReadInt64() => BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    public double ReadDouble() => BitConverter.Int64BitsToDouble(ReadInt64());

    public Guid ReadGuid() => new(Take(16));

    /// <summary>Bytes that are not UTF-8, as from a PLC that sends Latin-1, become U+FFFD.</summary>
    public string? ReadString() => ReadInt32() is >= 0 and var length ? Encoding.UTF8.GetString(Take(length)) : null;

    public byte[]? ReadByteString() => ReadInt32() is >= 0 and var length ? Take(length).ToArray() : null;

    /// <summary>A null array reads as an empty one.</summary>
    public T[] ReadArray<T>()
    {
        var length = ReadArrayLength();
        var array = length == 0 ? [] : new T[length];
        for (var i = 0; i < length; i++)
        {
            array[i] = Codec<T>.Read(this);
        }

        return array;
    }

    public NodeId ReadNodeId() => NodeIdOfForm(ReadByte());

    public ExpandedNodeId ReadExpandedNodeId()
    {
        var form = ReadByte();
        return new(NodeIdOfForm(form & 0x3F), (form & 0x80) != 0 ? ReadString() : null, (form & 0x40) != 0 ? ReadUInt32() : 0);
    }

    public LocalizedText ReadLocalizedText()
    {
        var mask = ReadByte();
        return new(Locale: (mask & 1) != 0 ? ReadString() : null, Text: (mask & 2) != 0 ? TextForPeople() : null);
    }

    public ExtensionObject ReadExtensionObject()
    {
        var encoding = ReadNodeId();
        var form = ReadByte();
        var length = form switch
        {
            0 => 0,
            1 or 2 => Math.Max(ReadInt32(), 0),
            _ => throw Malformed($"an extension object has the unknown form {form}"),
        };
        var body = Take(length);
        return new(encoding, form != 1 ? default : Borrow ? data.Slice(Position - length, length) : body.ToArray());
    }

    public DiagnosticInfo ReadDiagnosticInfo()
    {
        Descend();
        var mask = ReadByte();
        Take(4 * int.PopCount(mask & 0x0F));
        Take((mask & 0x10) != 0 ? Math.Max(ReadInt32(), 0) : 0);
        Take((mask & 0x20) != 0 ? 4 : 0);
        if ((mask & 0x40) != 0)
        {
            ReadDiagnosticInfo();
        }

        _depth--;
        return default;
    }

    private static OpcException Malformed(string flaw) => new(StatusCode.BadDecodingError, $"A message is malformed: {flaw}.");

    private static OpcException Excessive(string flaw) => new(StatusCode.BadEncodingLimitsExceeded, $"A message exceeds a limit: {flaw}.");

    private NodeId NodeIdOfForm(int form) => form switch
    {
        0 => new(ReadByte()),
        1 => new(namespaceIndex: ReadByte(), number: ReadUInt16()),
        2 => new(namespaceIndex: ReadUInt16(), number: ReadUInt32()),
        3 => NodeId.OfString(ReadUInt16(), Take(Math.Max(ReadInt32(), 0))),
        4 => new(ReadUInt16(), ReadGuid()),
        5 => NodeId.Opaque(ReadUInt16(), Take(Math.Max(ReadInt32(), 0))),
        _ => throw Malformed($"a node id has the unknown form {form}"),
    };

    /// <summary>Bytes that are not UTF-8 are taken for Latin-1, so that an S7-1200's names and units stay legible.</summary>
    private string? TextForPeople()
    {
        var length = ReadInt32();
        if (length < 0)
        {
            return null;
        }

        var bytes = Take(length);
        return (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);
    }

    private int ReadArrayLength()
    {
        var length = Math.Max(ReadInt32(), 0);
        if (length > Limits.ArrayLength)
        {
            throw Excessive($"an array has {length} elements, and at most {Limits.ArrayLength} are taken");
        }

        if (length > Remaining)
        {
            throw Malformed($"an array claims {length} elements in {Remaining} bytes");
        }

        _elementsLeft -= length;
        return _elementsLeft >= 0 ? length : throw Excessive("its arrays hold too many elements in all");
    }

    private void Descend()
    {
        if (++_depth > Limits.Nesting)
        {
            throw Excessive($"values are nested more than {Limits.Nesting} deep");
        }
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        if (count > Remaining)
        {
            throw Malformed("it ends too early");
        }

        Position += count;
        return data.Span.Slice(Position - count, count);
    }
}
