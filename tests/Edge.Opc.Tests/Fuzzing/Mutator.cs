using System.Buffers.Binary;
using Edge.Opc.Binary;
using Edge.Opc.Services;
using Edge.Opc.Tests.Binary;

namespace Edge.Opc.Tests.Fuzzing;

/// <summary>Damages OPC UA messages and frames.</summary>
internal sealed class Mutator(int seed) : ByteMutator(seed, Edges, Masks)
{
    private static readonly int[] Edges = [0, 1, -1, -2, 127, 255, 8191, 65_536, 65_537, Limits.ArrayLength, Limits.ArrayLength + 1, 1 << 24, 1 << 30, int.MaxValue, int.MinValue];
    private static readonly byte[] Masks = [0, 1, 0x17, 0x18, 0x19, 0x3F, 0x40, 0x7F, 0x80, 0x97, 0x98, 0xC1, 0xFF, (byte)'A', (byte)'C'];

    public Arbitrary Arbitrary { get; } = new(~seed);

    public static byte[] Encode<THeader>(THeader header, IMessage message)
    {
        var writer = new UaWriter();
        Messages.Write(writer, header, message);
        return writer.Written.ToArray();
    }

    /// <summary>Mostly keeps the size field true, so that the damage reaches past the frame reader.</summary>
    public byte[] MutateFrame(byte[] frame)
    {
        frame = Mutate(frame);
        if (frame.Length >= 8 && Random.Next(4) > 0)
        {
            BinaryPrimitives.WriteInt32LittleEndian(frame.AsSpan(4), frame.Length);
        }

        return frame;
    }
}
