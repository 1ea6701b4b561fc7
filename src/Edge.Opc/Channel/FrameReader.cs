using System.Buffers.Binary;

namespace Edge.Opc.Channel;

/// <summary>Cuts a stream into frames, in a buffer that never grows past one chunk.</summary>
internal sealed class FrameReader(Stream stream)
{
    private byte[] _buffer = new byte[Limits.MinChunkBytes];
    private int _start, _end;

    public int MaxFrameBytes { get; set; } = Limits.ChunkBytes;

    /// <summary>The frame is valid until the next call, and the caller may decrypt it in place.</summary>
    public async ValueTask<Memory<byte>> ReadAsync()
    {
        int needed;
        while (_end - _start < (needed = NeededBytes()))
        {
            var target = needed > _buffer.Length ? new byte[Limits.ChunkBytes] : _buffer;
            _buffer.AsSpan(_start.._end).CopyTo(target);
            (_buffer, _start, _end) = (target, 0, _end - _start);
            try
            {
                var count = await stream.ReadAsync(_buffer.AsMemory(_end)).ConfigureAwait(false);
                _end += count > 0 ? count : throw new EndOfStreamException();
            }
            catch (Exception e) when (e is IOException or ObjectDisposedException or OperationCanceledException)
            {
                throw new OpcException(StatusCode.BadConnectionClosed, "The connection was closed.", e);
            }
        }

        _start += needed;
        return _buffer.AsMemory(_start - needed, needed);
    }

    private int NeededBytes()
    {
        if (_end - _start < Frames.HeaderBytes)
        {
            return Frames.HeaderBytes;
        }

        var header = _buffer.AsSpan(_start);
        var size = BinaryPrimitives.ReadUInt32LittleEndian(header[4..]);
        if (!Enum.IsDefined(Frames.TypeOf(header)) || size < Frames.HeaderBytes + 4)
        {
            throw new OpcException(StatusCode.BadTcpMessageTypeInvalid, "The other side does not speak opc.tcp.");
        }

        return size <= MaxFrameBytes ? (int)size
            : throw new OpcException(StatusCode.BadTcpMessageTooLarge, $"The other side sent a chunk of {size} bytes, and at most {MaxFrameBytes} are taken.");
    }
}
