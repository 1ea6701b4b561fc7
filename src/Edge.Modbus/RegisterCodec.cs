using System.Buffers.Binary;

namespace Edge.Modbus;

/// <summary>Turns registers into numbers and back. A bit is one word that holds 0 or 1.</summary>
internal static class RegisterCodec
{
    public static double Decode(RegisterType type, ByteOrder order, ReadOnlySpan<ushort> words)
    {
        var (width, bits) = (type.Width(), 0UL);
        for (var i = 0; i < width; i++)
        {
            bits = (bits << 16) | Turned(words[Place(i, width, order)], width, order);
        }

        return type switch
        {
            RegisterType.Int16 => (short)bits,
            RegisterType.Int32 => (int)bits,
            RegisterType.Float32 => BitConverter.UInt32BitsToSingle((uint)bits),
            RegisterType.Float64 => BitConverter.UInt64BitsToDouble(bits),
            _ => (double)bits,
        };
    }

    /// <param name="value">One that the type holds: the caller rounds it, since only the caller knows its limits.</param>
    public static ushort[] Encode(RegisterType type, ByteOrder order, double value)
    {
        var bits = type switch
        {
            RegisterType.Float32 => BitConverter.SingleToUInt32Bits((float)value),
            RegisterType.Float64 => BitConverter.DoubleToUInt64Bits(value),
            _ => (ulong)(long)value,
        };
        var words = new ushort[type.Width()];
        for (var i = words.Length - 1; i >= 0; i--, bits >>= 16)
        {
            words[Place(i, words.Length, order)] = Turned((ushort)bits, words.Length, order);
        }

        return words;
    }

    /// <summary>A round number read in the wrong order has its zero bytes in the exponent. No instrument measures so little.</summary>
    public static bool IsSubnormal(RegisterType type, double value) =>
        type == RegisterType.Float32 ? float.IsSubnormal((float)value) : double.IsSubnormal(value);

    /// <summary>Where the word lies that is so many from the highest.</summary>
    private static int Place(int rank, int width, ByteOrder order) => order is ByteOrder.CDAB or ByteOrder.DCBA ? width - 1 - rank : rank;

    private static ushort Turned(ushort word, int width, ByteOrder order) =>
        width > 1 && order is ByteOrder.BADC or ByteOrder.DCBA ? BinaryPrimitives.ReverseEndianness(word) : word;
}
