namespace Edge.Tests.Support;

/// <summary>Damages valid bytes in the ways that break parsers: lengths, masks, cuts and repeats.</summary>
/// <param name="edges">Lengths at which the protocol's limits lie.</param>
/// <param name="masks">Bytes that mean something in it.</param>
public class ByteMutator(int seed, int[] edges, byte[] masks)
{
    public Random Random { get; } = new(seed);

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
                2 => Overwrite(bytes, start, [Pick(masks)]),
                3 or 4 => Overwrite(bytes, start, BitConverter.GetBytes(Pick(edges))),
                5 => bytes[..start],
                6 => [.. bytes[..start], .. bytes[end..]],
                7 => [.. bytes[..end], .. bytes[start..]],
                _ => [.. bytes[..start], .. Enumerable.Repeat(Pick(masks), Random.Next(1, 200)), .. bytes[start..]],
            };
        }

        return bytes;
    }

    private static byte[] Overwrite(byte[] bytes, int start, byte[] part) =>
        [.. bytes[..start], .. part, .. bytes[Math.Min(bytes.Length, start + part.Length)..]];
}
