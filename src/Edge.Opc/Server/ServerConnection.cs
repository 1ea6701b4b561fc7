using System.Text;
using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>One client's socket and secure channel. Its requests are served one after another.</summary>
internal sealed class ServerConnection
{
    private readonly Stream _stream;
    private readonly FrameReader _reader;
    private readonly FrameWriter _writer;
    private uint _lastTokenId;

    /// <param name="url">The address at which the client reached us.</param>
    public ServerConnection(OpcServer server, Stream stream, string url)
    {
        (Server, _stream, Url, Accepted) = (server, stream, url, server.Time.GetTimestamp());
        Channel = new(isClient: false, server.Time) { Assembler = { MaxMessageBytes = Limits.MessageBytesBeforeLogin } };
        (_reader, _writer) = (new(stream), new(stream, Channel));
    }

    public OpcServer Server { get; }

    public SecureChannel Channel { get; }

    public string Url { get; }

    /// <summary>A timestamp of the server's clock.</summary>
    public long Accepted { get; }

    public bool IsClosed { get; private set; }

    /// <summary>The URL in the client's HEL.</summary>
    public string? DialledUrl { get; private set; }

    public bool IsOverdue => Channel.Tokens.IsEmpty ? Server.Time.GetElapsedTime(Accepted) > Limits.Handshake : Channel.Tokens.HasExpired;

    public async Task RunAsync()
    {
        try
        {
            var greeted = false;
            while (true)
            {
                var frame = await _reader.ReadAsync().ConfigureAwait(false);
                await Server.Thawed.ConfigureAwait(false);
                if (!greeted)
                {
                    Greet(frame);
                    greeted = true;
                }
                else if (!Receive(frame))
                {
                    return;
                }
            }
        }
        catch (OpcException e)
        {
            if (e.Status != StatusCode.BadConnectionClosed)
            {
                Server.Warn(e.Message);
                Refuse(e.Status);
            }
        }
        finally
        {
            Close();
            using var batch = Server.Batch();
            Server.Sessions.Disconnected(this);
        }
    }

    /// <summary>The peer learns the status and nothing else.</summary>
    public void Refuse(StatusCode status)
    {
        _writer.Send(FrameType.Error, new TransportError(status, null));
        Close();
    }

    public void Close()
    {
        IsClosed = true;
        _stream.Dispose();
    }

    public void Respond(uint requestId, uint handle, StatusCode result, IResponse response)
    {
        var header = new ResponseHeader(UaTime.Now(Server.Time), handle, result);
        try
        {
            _writer.Send(FrameType.Message, requestId, header, response);
        }
        catch (OpcException) when (response is not ServiceFault)
        {
            Respond(requestId, handle, StatusCode.BadResponseTooLarge, new ServiceFault());
        }
        catch (OpcException)
        {
            Refuse(StatusCode.BadResponseTooLarge);
        }
    }

    private void Greet(Memory<byte> frame)
    {
        var (theirs, url) = Frames.TypeOf(frame.Span) == FrameType.Hello ? Frames.Read<Hello>(frame)
            : throw new OpcException(StatusCode.BadTcpMessageTypeInvalid, "A client did not begin with HEL.");
        if (Encoding.UTF8.GetByteCount(url ?? "") >= Limits.UrlBytes)
        {
            throw new OpcException(StatusCode.BadTcpEndpointUrlInvalid, $"A client's URL is {Limits.UrlBytes} bytes or longer.");
        }

        DialledUrl = url;
        Channel.Accept(theirs);
        _reader.MaxFrameBytes = (int)Math.Min(theirs.SendBytes, Limits.ChunkBytes);
        _writer.Send(FrameType.Acknowledge, TransportLimits.Ours with { ReceiveBytes = (uint)_reader.MaxFrameBytes, SendBytes = (uint)Channel.ChunkBytes });
    }

    /// <summary>False once the client has closed the channel.</summary>
    private bool Receive(Memory<byte> frame)
    {
        if (Frames.TypeOf(frame.Span) == FrameType.Open)
        {
            // The certificate is judged, at every renewal too, before any work with our private key.
            Channel.Keys = Channel.Tokens.IsEmpty ? Server.Security.Admit(new UaReader(frame[(Frames.HeaderBytes + 4)..]).Read<AsymmetricHeader>()) : Channel.Keys;
            if (Channel.Keys is { } keys)
            {
                Server.Security.CheckCertificate(keys.Peer);
            }
        }

        if (Channel.Open(frame) is not { Aborted: false } message)
        {
            return true;
        }

        if (message.Type == FrameType.Close)
        {
            return false;
        }

        var reader = new UaReader(message.Body);
        var (encoding, header) = (reader.ReadNodeId(), reader.Read<RequestHeader>());
        if (message.Type == FrameType.Open)
        {
            IssueToken(message.RequestId, header, Messages.Read<OpenSecureChannelRequest>(encoding, reader));
            return true;
        }

        try
        {
            Server.Handle(new(this, message.RequestId, header, Messages.Read<IRequest>(encoding, reader)));
        }
        catch (OpcException e)
        {
            Respond(message.RequestId, header.Handle, e.Status, new ServiceFault());
        }

        return true;
    }

    private void IssueToken(uint requestId, RequestHeader header, OpenSecureChannelRequest request)
    {
        var first = Channel.Tokens.IsEmpty;
        if (request.Type != (first ? TokenRequest.Issue : TokenRequest.Renew))
        {
            throw new OpcException(StatusCode.BadRequestTypeInvalid, "A client confused opening and renewing its channel.");
        }

        var modeFits = Channel.Keys is null ? request.Mode == SecurityMode.None : request.Mode is SecurityMode.Sign or SecurityMode.SignAndEncrypt;
        if (!modeFits || (!first && request.Mode != Channel.Mode))
        {
            throw new OpcException(StatusCode.BadSecurityModeRejected, "A client asked for a security mode that does not fit its channel.");
        }

        var longestMs = (uint)Math.Clamp(Server.Options.MaxTokenLifetime.TotalMilliseconds, 1, uint.MaxValue);
        var lifetimeMs = request.LifetimeMs == 0 ? longestMs : Math.Min(request.LifetimeMs, longestMs);
        var nonce = Channel.Keys is null ? [] : PolicySuite.NewNonce();
        var now = UaTime.Now(Server.Time);

        // Under the lock no Publish is answered, so nothing can go out under the new token ahead of the token itself.
        using var batch = Server.Batch();
        (Channel.Id, Channel.Mode) = (first ? Server.NextId() : Channel.Id, request.Mode);
        Channel.AddToken(++_lastTokenId, TimeSpan.FromMilliseconds(lifetimeMs), nonce, request.Nonce);
        _writer.Send(FrameType.Open, requestId, new ResponseHeader(now, header.Handle, StatusCode.Good),
            new OpenSecureChannelResponse(0, Channel.Id, _lastTokenId, now, lifetimeMs, nonce));
    }
}
