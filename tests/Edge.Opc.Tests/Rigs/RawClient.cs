using System.Net;
using System.Net.Sockets;
using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Tests.Rigs;

/// <summary>An unsecured client of a rig's server that sends exactly what a test says, and mends nothing.</summary>
internal sealed class RawClient : IDisposable
{
    private readonly TcpClient _socket = new() { NoDelay = true };
    private readonly FrameReader _reader;
    private uint _lastRequestId;

    public RawClient(Rig rig)
    {
        _socket.Connect(IPAddress.Loopback, rig.Server.Port);
        _reader = new(_socket.GetStream());
    }

    public SecureChannel Channel { get; } = new(isClient: true, TimeProvider.System);

    public TransportLimits Granted { get; private set; }

    public NodeId Session { get; set; }

    public int LargestFrame { get; private set; }

    public static CreateSessionRequest NewSession => new(new("urn:raw", null, default, ApplicationType.Client), null, null, null, null, null, 600_000, 0);

    public static async Task<RawClient> OpenAsync(Rig rig, TransportLimits limits = null)
    {
        var client = new RawClient(rig);
        client.Greet(limits ?? TransportLimits.Ours);
        client.Granted = Frames.Read<TransportLimits>(await client.ReadFrameAsync());
        var token = await client.CallAsync(new OpenSecureChannelRequest(0, TokenRequest.Issue, SecurityMode.None, null, 0));
        client.Channel.Accept(client.Granted);
        client.Channel.Id = token.ChannelId;
        client.Channel.AddToken(token.TokenId, TimeSpan.FromHours(1), null, null);
        return client;
    }

    public static async Task<RawClient> LogInAsync(Rig rig, TransportLimits limits = null)
    {
        var client = await OpenAsync(rig, limits);
        client.Session = (await client.CallAsync(NewSession)).AuthenticationToken;
        await client.CallAsync(new ActivateSessionRequest(default, [], [], default, default));
        return client;
    }

    public void Greet(TransportLimits limits, string url = null)
    {
        var output = new UaWriter();
        Frames.Write(output, FrameType.Hello, new Hello(limits, url));
        Send(output.Written.Span);
    }

    public void Send(ReadOnlySpan<byte> bytes) => _socket.GetStream().Write(bytes);

    public uint Send(IRequest request)
    {
        var (body, output) = (new UaWriter(), new UaWriter());
        Messages.Write(body, new RequestHeader(Session, default, ++_lastRequestId), request);
        Channel.Seal(request is OpenSecureChannelRequest ? FrameType.Open : FrameType.Message, _lastRequestId, body.Written.Span, output);
        Send(output.Written.Span);
        return _lastRequestId;
    }

    public async Task<T> CallAsync<T>(IRequest<T> request)
        where T : IResponse
    {
        Send(request);
        return (await ReceiveAsync()).Expect(request);
    }

    public async Task<StatusCode> StatusOfAsync(IRequest request)
    {
        Send(request);
        return (await ReceiveAsync()).Status;
    }

    public async Task<Answer> ReceiveAsync()
    {
        while (true)
        {
            if (Channel.Open(await ReadFrameAsync()) is { } message)
            {
                return Answer.Decode(message with { Body = message.Body.ToArray() });
            }
        }
    }

    /// <summary>The status with which the server hangs up.</summary>
    public async Task<StatusCode> HangupAsync()
    {
        var frame = await ReadFrameAsync();
        Assert.Equal(FrameType.Error, Frames.TypeOf(frame.Span));
        var error = Frames.Read<TransportError>(frame);
        Assert.Null(error.Reason);
        await Assert.ThrowsAsync<OpcException>(ReadFrameAsync);
        return error.Status;
    }

    public void Dispose() => _socket.Dispose();

    private async Task<Memory<byte>> ReadFrameAsync()
    {
        var frame = await _reader.ReadAsync().AsTask().WaitAsync(Rig.Patient);
        LargestFrame = Math.Max(LargestFrame, frame.Length);
        return frame;
    }
}
