using System.Buffers.Binary;
using Edge.Opc.Binary;
using Edge.Opc.Services;
using Edge.Opc.Tests.Binary;

namespace Edge.Opc.Tests.Fuzzing;

/// <summary>Damages valid bytes in the ways that break parsers: lengths, masks, cuts and repeats.</summary>
internal sealed class Mutator(int seed)
{
    private static readonly int[] Edges = [0, 1, -1, -2, 127, 255, 8191, 65_536, 65_537, Limits.ArrayLength, Limits.ArrayLength + 1, 1 << 24, 1 << 30, int.MaxValue, int.MinValue];
    private static readonly byte[] Masks = [0, 1, 0x17, 0x18, 0x19, 0x3F, 0x40, 0x7F, 0x80, 0x97, 0x98, 0xC1, 0xFF, (byte)'A', (byte)'C'];

    public Random Random { get; } = new(seed);

    public Arbitrary Arbitrary { get; } = new(~seed);

    public static byte[] Encode<THeader>(THeader header, IMessage message)
    {
        var writer = new UaWriter();
        Messages.Write(writer, header, message);
        return writer.Written.ToArray();
    }

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Random.Next(choices.Count)];

    public byte[] Mutate(byte[] bytes)
    {
        for (var left = Random.Next(1, 4); left > 0 && bytes.Length > 0; left--)
        {
            var start = Random.Next(bytes.Length);
            var end = Math.Min(bytes.Length, start + Random.Next(1, 32));
            bytes = Random.Next(9) switch
            {
                0 or 1 => Overwrite(bytes, start, [(byte)(bytes[start] ^ (1 << Random.Next(8)))]),
                2 => Overwrite(bytes, start, [Pick(Masks)]),
                3 or 4 => Overwrite(bytes, start, BitConverter.GetBytes(Pick(Edges))),
                5 => bytes[..start],
                6 => [.. bytes[..start], .. bytes[end..]],
                7 => [.. bytes[..end], .. bytes[start..]],
                _ => [.. bytes[..start], .. Enumerable.Repeat(Pick(Masks), Random.Next(1, 200)), .. bytes[start..]],
            };
        }

        return bytes;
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

    private static byte[] Overwrite(byte[] bytes, int start, byte[] part) => [.. bytes[..start], .. part, .. bytes[Math.Min(bytes.Length, start + part.Length)..]];
}
