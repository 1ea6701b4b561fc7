using Edge.Opc.Binary;

namespace Edge.Opc.Channel;

/// <summary>n + 1 bytes, each the low byte of n; then the high byte of n if the encrypting RSA key exceeds 2,048 bits.</summary>
internal static class ChunkPadding
{
    /// <param name="unpadded">The bytes to be encrypted, signature included.</param>
    public static void Append(UaWriter output, int unpadded, int block, bool wide)
    {
        var count = (block - ((unpadded + (wide ? 2 : 1)) % block)) % block;
        output.Append(count + 1).Fill((byte)count);
        if (wide)
        {
            output.WriteByte((byte)(count >> 8));
        }
    }

    /// <summary>The length without the padding, which may be a block or longer. Only for bytes whose signature has been verified.</summary>
    public static int Strip(ReadOnlySpan<byte> padded, bool wide)
    {
        var end = padded.Length - (wide ? 1 : 0);
        var count = end < 1 ? int.MaxValue : padded[end - 1] | (wide ? padded[end] << 8 : 0);
        return count < end && !padded[(end - count - 1)..end].ContainsAnyExcept((byte)count) ? end - count - 1 : throw SecureChannel.ChecksFailed();
    }
}
