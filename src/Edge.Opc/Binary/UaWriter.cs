using System.Buffers.Binary;
using System.Text;

namespace Edge.Opc.Binary;

/// <summary>Encodes into a buffer that grows up to a limit, and can be reused.</summary>
internal sealed partial class UaWriter(int limit = Limits.MessageBytes)
{
    private byte[] _buffer = new byte[256];

    /// <summary>Set it to drop what was written after that point.</summary>
    public int Length { get; set; }

    public Memory<byte> Written => _buffer.AsMemory(0, Length);

    /// <summary>Appends room for the caller to fill.</summary>
    public Span<byte> Append(int count)
    {
        if (count > _buffer.Length - Length)
        {
            if (count > limit - Length)
            {
                throw new OpcException(StatusCode.BadEncodingLimitsExceeded, $"A message would exceed {limit} bytes.");
            }

            Array.Resize(ref _buffer, (int)Math.Min(limit, 2L * (Length + count)));
        }

        Length += count;
        return _buffer.AsSpan(Length - count, count);
    }

    public void Append(ReadOnlySpan<byte> bytes) => bytes.CopyTo(Append(bytes.Length));

    public void Patch(int position, int value) => BinaryPrimitives.WriteInt32LittleEndian(_buffer.AsSpan(position), value);

    public void Write<T>(T value) => Codec<T>.Write(this, value);

    public void WriteBoolean(bool value) => WriteByte(value ? (byte)1 : (byte)0);

    public void WriteByte(byte value) => Append(1)[0] = value;

    public void WriteUInt16(ushort value) => BinaryPrimitives.WriteUInt16LittleEndian(Append(2), value);

    public void WriteInt32(int value) => BinaryPrimitives.WriteInt32LittleEndian(Append(4), value);

    public void WriteUInt32(uint value) => WriteInt32((int)value);

    public void WriteInt64(long value) => BinaryPrimitives.WriteInt64LittleEndian(Append(8), value);

    public void WriteDouble(double value) => WriteInt64(BitConverter.DoubleToInt64Bits(value));

    public void WriteGuid(Guid value) => value.TryWriteBytes(Append(16));

    public void WriteString(string? value)
    {
        var length = value is null ? -1 : Encoding.UTF8.GetByteCount(value);
        WriteInt32(length);
        Encoding.UTF8.GetBytes(value, Append(Math.Max(length, 0)));
    }

    public void WriteByteString(byte[]? value)
    {
        WriteInt32(value?.Length ?? -1);
        Append(value);
    }

    public void WriteArray<T>(T[]? values)
    {
        WriteInt32(values?.Length ?? 0);
        foreach (var value in values ?? [])
        {
            Codec<T>.Write(this, value);
        }
    }

    public void WriteNodeId(NodeId id)
    {
        switch (id)
        {
            case { Kind: IdKind.Numeric, Namespace: 0, Number: <= byte.MaxValue }:
                Append([0, (byte)id.Number]);
                return;
            case { Kind: IdKind.Numeric, Namespace: <= byte.MaxValue, Number: <= ushort.MaxValue }:
                Append([1, (byte)id.Namespace]);
                WriteUInt16((ushort)id.Number);
                return;
        }

        WriteByte((byte)(2 + (int)(id.Kind == IdKind.Latin1 ? IdKind.String : id.Kind)));
        WriteUInt16(id.Namespace);
        switch (id.Kind)
        {
            case IdKind.Numeric: WriteUInt32(id.Number); break;
            case IdKind.String: WriteString(id.Text); break;
            case IdKind.Latin1: WriteByteString(Encoding.Latin1.GetBytes(id.Text!)); break;
            case IdKind.Guid: WriteGuid(Guid.Parse(id.Text!)); break;
            default: WriteByteString(Convert.FromBase64String(id.Text!)); break;
        }
    }

    public void WriteExpandedNodeId(ExpandedNodeId node)
    {
        var form = Length;
        WriteNodeId(node.Id);
        if (node.NamespaceUri is not null)
        {
            _buffer[form] |= 0x80;
            WriteString(node.NamespaceUri);
        }

        if (node.ServerIndex != 0)
        {
            _buffer[form] |= 0x40;
            WriteUInt32(node.ServerIndex);
        }
    }

    public void WriteLocalizedText(LocalizedText text)
    {
        WriteByte((byte)((text.Locale is null ? 0 : 1) | (text.Text is null ? 0 : 2)));
        if (text.Locale is not null)
        {
            WriteString(text.Locale);
        }

        if (text.Text is not null)
        {
            WriteString(text.Text);
        }
    }

    public void WriteExtensionObject(ExtensionObject structure)
    {
        WriteNodeId(structure.Encoding);
        WriteBoolean(!structure.Body.IsEmpty);
        if (!structure.Body.IsEmpty)
        {
            WriteInt32(structure.Body.Length);
            Append(structure.Body.Span);
        }
    }

    public void WriteDiagnosticInfo(DiagnosticInfo _) => WriteByte(0);
}
