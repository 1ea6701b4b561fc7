using Edge.Opc.Binary;

namespace Edge.Opc.Channel;

/// <param name="Body">Valid until the next chunk is opened. If aborted, a <see cref="TransportError"/>.</param>
internal readonly record struct ReceivedMessage(FrameType Type, uint RequestId, ReadOnlyMemory<byte> Body, bool Aborted);

/// <summary>Joins verified chunks into messages.</summary>
internal sealed class MessageAssembler
{
    private readonly UaWriter _joined = new();
    private uint _requestId;
    private int _chunks;

    public int MaxMessageBytes { get; set; } = Limits.MessageBytes;

    /// <summary>Null while more chunks are due.</summary>
    public ReceivedMessage? Add(FrameType type, byte letter, uint requestId, ReadOnlyMemory<byte> body)
    {
        if (letter != Frames.Final && (type != FrameType.Message || letter is not (Frames.More or Frames.Abort)))
        {
            throw new OpcException(StatusCode.BadTcpMessageTypeInvalid, "A chunk is neither final nor part of a message.");
        }

        // A renewal may fall between two chunks of a message.
        if (type != FrameType.Message || (letter == Frames.Final && _chunks == 0))
        {
            return new(type, requestId, body, Aborted: false);
        }

        if (_chunks == 0)
        {
            (_requestId, _joined.Length) = (requestId, 0);
        }
        else if (requestId != _requestId)
        {
            throw new OpcException(StatusCode.BadTcpMessageTypeInvalid, "The chunks of two messages are interleaved.");
        }

        if (letter == Frames.Abort)
        {
            _chunks = 0;
            return new(type, requestId, body, Aborted: true);
        }

        if (++_chunks > Limits.Chunks || body.Length > MaxMessageBytes - _joined.Length)
        {
            throw new OpcException(StatusCode.BadTcpMessageTooLarge, $"A message exceeds {MaxMessageBytes} bytes or {Limits.Chunks} chunks.");
        }

        _joined.Append(body.Span);
        if (letter == Frames.More)
        {
            return null;
        }

        _chunks = 0;
        return new(type, requestId, _joined.Written, Aborted: false);
    }
}
