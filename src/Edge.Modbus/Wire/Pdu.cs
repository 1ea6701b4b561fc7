using System.Buffers.Binary;

namespace Edge.Modbus.Wire;

/// <summary>The bytes of requests and replies. Every request begins with its function, its address, and a count or a value.</summary>
internal static class Pdu
{
    private const int HeadLength = 5;
    private const byte RefusedFlag = 0x80;
    private const ushort CoilOn = 0xFF00;

    public static byte[] Encode(Request request) =>
        request.IsWrite && !request.IsSingleWrite ? [.. Head(request), .. Pack(request.Table, request.Words)] : Head(request);

    public static byte[] Encode(Request request, Reply reply) =>
        reply.IsRefused ? Refuse((byte)request.Function, reply.Refusal)
        : request.IsWrite ? Head(request)
        : [(byte)request.Function, .. Pack(request.Table, reply.Words)];

    public static byte[] Refuse(byte function, Refusal refusal) => [(byte)(function | RefusedFlag), (byte)refusal];

    /// <returns>Null unless the function, the length, and for a write the echo, are those of an answer to this request.</returns>
    public static Reply? DecodeReply(Request request, ReadOnlySpan<byte> pdu)
    {
        if (pdu is [var flagged, > 0 and var code] && flagged == ((byte)request.Function | RefusedFlag))
        {
            return Reply.Refused((Refusal)code);
        }

        if (request.IsWrite)
        {
            return pdu.SequenceEqual(Head(request)) ? Reply.Done : null;
        }

        return pdu is [var function, .. var data] && function == (byte)request.Function && Unpack(request, data) is { } words
            ? new Reply(words)
            : null;
    }

    /// <param name="refusal">What a server answers when there is no request.</param>
    public static Request? DecodeRequest(ReadOnlySpan<byte> pdu, out Refusal refusal)
    {
        var known = pdu.Length > 0 && Enum.IsDefined((Function)pdu[0]);
        var request = known && pdu.Length >= HeadLength ? WellFormed(pdu) : null;
        refusal = !known ? Refusal.IllegalFunction
            : request is null ? Refusal.IllegalValue
            : request.Start + request.Count > Tables.Size ? Refusal.IllegalAddress
            : Refusal.None;
        return refusal == Refusal.None ? request : null;
    }

    private static Request? WellFormed(ReadOnlySpan<byte> pdu)
    {
        var field = BinaryPrimitives.ReadUInt16BigEndian(pdu[3..]);
        var head = new Request((Function)pdu[0], BinaryPrimitives.ReadUInt16BigEndian(pdu[1..]), field, []);
        var data = pdu[HeadLength..];
        ushort[]? words = head.Function switch
        {
            Function.WriteCoil => data.IsEmpty && field is 0 or CoilOn ? [(ushort)(field / CoilOn)] : null,
            Function.WriteRegister => data.IsEmpty ? [field] : null,
            _ when head.Count < 1 || head.Count > Request.Longest(head.Table, head.IsWrite) => null,
            _ when head.IsWrite => Unpack(head, data),
            _ => data.IsEmpty ? [] : null,
        };
        return words is null ? null : head with { Count = head.IsWrite ? words.Length : head.Count, Words = words };
    }

    private static byte[] Head(Request request)
    {
        var field = request.Function switch
        {
            Function.WriteCoil => request.Words[0] == 0 ? 0 : CoilOn,
            Function.WriteRegister => request.Words[0],
            _ => request.Count,
        };
        return [(byte)request.Function, (byte)(request.Start >> 8), (byte)request.Start, (byte)(field >> 8), (byte)field];
    }

    private static int BytesFor(Table table, int count) => table.HoldsBits() ? (count + 7) / 8 : 2 * count;

    /// <summary>A count of bytes, then registers with their high byte first, or bits from the lowest of each byte.</summary>
    private static byte[] Pack(Table table, ushort[] words)
    {
        var bytes = new byte[1 + BytesFor(table, words.Length)];
        bytes[0] = (byte)(bytes.Length - 1);
        for (var i = 0; i < words.Length; i++)
        {
            if (!table.HoldsBits())
            {
                BinaryPrimitives.WriteUInt16BigEndian(bytes.AsSpan(1 + (2 * i)), words[i]);
            }
            else if (words[i] != 0)
            {
                bytes[1 + (i / 8)] |= (byte)(1 << (i % 8));
            }
        }

        return bytes;
    }

    private static ushort[]? Unpack(Request request, ReadOnlySpan<byte> bytes)
    {
        var length = BytesFor(request.Table, request.Count);
        if (bytes.Length != 1 + length || bytes[0] != length)
        {
            return null;
        }

        var words = new ushort[request.Count];
        for (var i = 0; i < words.Length; i++)
        {
            words[i] = request.Table.HoldsBits()
                ? (ushort)((bytes[1 + (i / 8)] >> (i % 8)) & 1)
                : BinaryPrimitives.ReadUInt16BigEndian(bytes[(1 + (2 * i))..]);
        }

        return words;
    }
}
