using System.Buffers.Binary;
using Edge.Opc.Binary;
using Edge.Opc.Security;

namespace Edge.Opc.Channel;

/// <summary>
/// Turns messages into secured chunks and back, for either side, without I/O. One thread may seal while another opens.
/// After <see cref="Open"/> has thrown, the channel must be closed.
/// </summary>
internal sealed class SecureChannel(bool isClient, TimeProvider time)
{
    private const int SequenceHeaderBytes = 8;
    private const uint WrapsAbove = uint.MaxValue - 1024;

    private TransportLimits _peer = TransportLimits.Ours;
    private uint? _lastReceived;

    public uint Id { get; set; }

    /// <summary>Null under policy None.</summary>
    public AsymmetricKeys? Keys { get; set; }

    public SecurityMode Mode { get; set; } = SecurityMode.None;

    public ChannelTokens Tokens { get; } = new(isClient, time);

    public MessageAssembler Assembler { get; } = new();

    public uint LastSent { get; set; }

    public int ChunkBytes => (int)Math.Min(_peer.ReceiveBytes, Limits.ChunkBytes);

    /// <summary>The largest message that the peer takes, in bytes and in chunks.</summary>
    public int MaxBodyBytes => (int)Math.Min(
        Math.Min(_peer.MessageBytes == 0 ? uint.MaxValue : _peer.MessageBytes, Limits.MessageBytes),
        _peer.Chunks == 0 ? long.MaxValue : (long)_peer.Chunks * BodyBytesPerChunk(Tokens.ForSending));

    /// <summary>The one answer to every failure of decryption, signature or padding.</summary>
    public static OpcException ChecksFailed() => new(StatusCode.BadSecurityChecksFailed, "A chunk failed its security checks.");

    public void Accept(TransportLimits peer) => _peer = Math.Min(peer.ReceiveBytes, peer.SendBytes) >= Limits.MinChunkBytes ? peer
        : throw new OpcException(StatusCode.BadTcpNotEnoughResources, $"The other side's buffers are smaller than the {Limits.MinChunkBytes} bytes that OPC UA demands.");

    public void AddToken(uint id, TimeSpan lifetime, byte[]? ownNonce, byte[]? peerNonce)
    {
        if (Keys is not null && (peerNonce?.Length != PolicySuite.NonceBytes || peerNonce.AsSpan().SequenceEqual(ownNonce)))
        {
            throw new OpcException(StatusCode.BadNonceInvalid, $"The other side's nonce for the channel is not {PolicySuite.NonceBytes} bytes of its own.");
        }

        Tokens.Add(new(id, time.GetTimestamp(), lifetime,
            Sending: Keys is null ? null : new(Keys.Suite, Mode, ownNonce!, peerNonce!),
            Receiving: Keys is null ? null : new(Keys.Suite, Mode, peerNonce!, ownNonce!)));
    }

    public void Seal(FrameType type, uint requestId, ReadOnlySpan<byte> body, UaWriter output)
    {
        if (type == FrameType.Open)
        {
            SealOpen(requestId, body, output);
            return;
        }

        if (body.Length > MaxBodyBytes)
        {
            throw new OpcException(StatusCode.BadEncodingLimitsExceeded, $"A message of {body.Length} bytes is more than the other side takes.");
        }

        var token = Tokens.ForSending;
        do
        {
            var length = Math.Min(body.Length, BodyBytesPerChunk(token));
            var start = Frames.Begin(output, type, length < body.Length ? Frames.More : Frames.Final);
            output.WriteUInt32(Id);
            output.WriteUInt32(token.Id);
            AppendContent(output, start, requestId, body[..length]);
            token.Sending?.Protect(output, start);
            body = body[length..];
        }
        while (!body.IsEmpty);
    }

    /// <summary>Null while more chunks are due.</summary>
    public ReceivedMessage? Open(Memory<byte> frame)
    {
        var type = Frames.TypeOf(frame.Span);
        if (type is not (FrameType.Open or FrameType.Message or FrameType.Close) || frame.Length < SymmetricKeys.ClearBytes)
        {
            throw new OpcException(StatusCode.BadTcpMessageTypeInvalid, "A frame of the wrong kind came on the secure channel.");
        }

        if (Tokens.IsEmpty ? type != FrameType.Open : UInt32At(frame, Frames.HeaderBytes) != Id)
        {
            throw new OpcException(StatusCode.BadTcpSecureChannelUnknown, "A chunk names a channel that is not open.");
        }

        var content = type == FrameType.Open ? UnprotectOpen(frame) : Unprotect(frame);
        if (content.Length < SequenceHeaderBytes)
        {
            throw ChecksFailed();
        }

        var number = UInt32At(content, 0);
        if (_lastReceived is { } last && number != last + 1 && !(last > WrapsAbove && number < 1024))
        {
            throw new OpcException(StatusCode.BadSequenceNumberInvalid, "A chunk was lost, repeated or out of order.");
        }

        _lastReceived = number;
        return Assembler.Add(type, frame.Span[3], UInt32At(content, 4), content[SequenceHeaderBytes..]);
    }

    private static uint UInt32At(Memory<byte> bytes, int offset) => BinaryPrimitives.ReadUInt32LittleEndian(bytes.Span[offset..]);

    private int BodyBytesPerChunk(ChannelToken token) => (token.Sending?.Capacity(ChunkBytes) ?? ChunkBytes - SymmetricKeys.ClearBytes) - SequenceHeaderBytes;

    private void SealOpen(uint requestId, ReadOnlySpan<byte> body, UaWriter output)
    {
        var start = Frames.Begin(output, FrameType.Open, Frames.Final);
        output.WriteUInt32(Id);
        output.Write(Keys?.Header ?? AsymmetricHeader.None);
        var secretStart = output.Length;
        AppendContent(output, start, requestId, body);
        Keys?.Protect(output, start, secretStart);
    }

    private void AppendContent(UaWriter output, int start, uint requestId, ReadOnlySpan<byte> body)
    {
        LastSent = LastSent > WrapsAbove ? 1 : LastSent + 1;
        output.WriteUInt32(LastSent);
        output.WriteUInt32(requestId);
        output.Append(body);
        output.Patch(start + 4, output.Length - start);
    }

    private Memory<byte> UnprotectOpen(Memory<byte> frame)
    {
        const int HeaderStart = Frames.HeaderBytes + 4;
        var reader = new UaReader(frame[HeaderStart..]);
        if (reader.Read<AsymmetricHeader>().PolicyUri != PolicySuite.UriOf(Keys?.Suite.Policy ?? SecurityPolicy.None))
        {
            throw ChecksFailed();
        }

        return Keys?.Unprotect(frame, HeaderStart + reader.Position) ?? frame[(HeaderStart + reader.Position)..];
    }

    private Memory<byte> Unprotect(Memory<byte> frame)
    {
        var token = Tokens.ForReceiving(UInt32At(frame, Frames.HeaderBytes + 4));
        var content = token.Receiving?.Unprotect(frame) ?? frame[SymmetricKeys.ClearBytes..];
        Tokens.Confirm(token);
        return content;
    }
}
