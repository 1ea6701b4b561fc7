using System.Buffers.Binary;
using Edge.Opc.Binary;

namespace Edge.Opc.Channel;

/// <summary>The three letters that start a frame, as a little-endian number.</summary>
internal enum FrameType
{
    Hello = 'H' | ('E' << 8) | ('L' << 16),
    Acknowledge = 'A' | ('C' << 8) | ('K' << 16),
    Error = 'E' | ('R' << 8) | ('R' << 16),
    Open = 'O' | ('P' << 8) | ('N' << 16),
    Message = 'M' | ('S' << 8) | ('G' << 16),
    Close = 'C' | ('L' << 8) | ('O' << 16),
}

/// <summary>What one side says of itself in HEL or ACK. A message or chunk limit of 0 is no limit.</summary>
internal sealed record TransportLimits(uint Version, uint ReceiveBytes, uint SendBytes, uint MessageBytes, uint Chunks)
{
    // The two sizes are equal because some servers fail to cross them in their answer.
    public static readonly TransportLimits Ours = new(0, Limits.ChunkBytes, Limits.ChunkBytes, Limits.MessageBytes, Limits.Chunks);
}

internal sealed record Hello(TransportLimits Limits, string? EndpointUrl);

/// <summary>The body of an ERR frame, and of a chunk that aborts its message.</summary>
internal sealed record TransportError(StatusCode Status, string? Reason);

/// <summary>A frame is its type, a chunk letter, its whole size as a UInt32, then its content.</summary>
internal static class Frames
{
    public const int HeaderBytes = 8;
    public const byte Final = (byte)'F', More = (byte)'C', Abort = (byte)'A';

    public static FrameType TypeOf(ReadOnlySpan<byte> frame) => (FrameType)(BinaryPrimitives.ReadInt32LittleEndian(frame) & 0xFFFFFF);

    public static T Read<T>(ReadOnlyMemory<byte> frame) => new UaReader(frame[HeaderBytes..]).Read<T>();

    /// <summary>Returns where the frame starts. Its size is patched in later.</summary>
    public static int Begin(UaWriter output, FrameType type, byte chunk)
    {
        output.WriteInt32((int)type | (chunk << 24));
        output.WriteInt32(0);
        return output.Length - HeaderBytes;
    }

    public static void Write<T>(UaWriter output, FrameType type, T content)
    {
        var start = Begin(output, type, Final);
        output.Write(content);
        output.Patch(start + 4, output.Length - start);
    }
}
