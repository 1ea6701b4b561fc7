using System.Buffers.Binary;

namespace Edge.Modbus.Wire;

/// <summary>One message on a TCP connection: transaction, protocol 0, length, unit, and then the PDU.</summary>
internal readonly record struct Frame(ushort Transaction, byte Unit, byte[] Pdu)
{
    public const int HeaderLength = 7;
    public const int LongestPdu = 253;

    public byte[] ToBytes()
    {
        var bytes = new byte[HeaderLength + Pdu.Length];
        BinaryPrimitives.WriteUInt16BigEndian(bytes, Transaction);
        BinaryPrimitives.WriteUInt16BigEndian(bytes.AsSpan(4), (ushort)(1 + Pdu.Length));
        bytes[6] = Unit;
        Pdu.CopyTo(bytes, HeaderLength);
        return bytes;
    }

    /// <summary>Goes by the header's length, however TCP has cut or joined the bytes.</summary>
    /// <exception cref="ModbusException">The header is damaged, so that no later frame can be found either.</exception>
    /// <exception cref="IOException">The stream has ended or failed.</exception>
    public static async ValueTask<Frame> ReadAsync(Stream stream, CancellationToken stop)
    {
        var header = new byte[HeaderLength];
        await stream.ReadExactlyAsync(header, stop);
        var protocol = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(2));
        var length = BinaryPrimitives.ReadUInt16BigEndian(header.AsSpan(4)) - 1;
        if (protocol != 0 || length is < 1 or > LongestPdu)
        {
            throw new ModbusException($"It sent a header that is not Modbus TCP ({Convert.ToHexString(header)}).");
        }

        var pdu = new byte[length];
        await stream.ReadExactlyAsync(pdu, stop);
        return new(BinaryPrimitives.ReadUInt16BigEndian(header), header[6], pdu);
    }
}
