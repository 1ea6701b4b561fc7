using System.Collections.Concurrent;
using System.Net.Sockets;
using Edge.Opc.Binary;
using Edge.Opc.Channel;
using Edge.Opc.Security;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Connecting;

/// <summary>One socket and its secure channel. A request that times out ends it, since the server can no longer be believed.</summary>
internal sealed class ClientChannel : IDisposable
{
    private readonly Stream _stream;
    private readonly FrameReader _reader;
    private readonly FrameWriter _writer;
    private readonly SecureChannel _channel;
    private readonly TimeSpan _timeout;
    private readonly TimeProvider _time;
    private readonly ConcurrentDictionary<uint, TaskCompletionSource<Answer>> _pending = new();
    private readonly TaskCompletionSource<OpcException> _ended = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private uint _lastRequestId, _requestedLifetimeMs;
    private volatile byte[]? _nonce;

    public ClientChannel(Stream stream, AsymmetricKeys? keys, SecurityMode mode, TimeSpan timeout, TimeProvider time)
    {
        _channel = new(isClient: true, time) { Keys = keys, Mode = mode };
        (_stream, _reader, _writer, _timeout, _time) = (stream, new(stream), new(stream, _channel), timeout, time);
    }

    /// <summary>Completes with the cause.</summary>
    public Task<OpcException> Ended => _ended.Task;

    /// <summary>Gets, on the receiving thread, each answer that no call awaits. Its notification data is valid only until it returns.</summary>
    public Action<Answer>? Unclaimed { get; set; }

    /// <summary>As the server revised it.</summary>
    public TimeSpan TokenLifetime => _channel.Tokens.ForSending.Lifetime;

    public static async Task<Stream> DialAsync(EndpointUrl url, TimeSpan timeout, TimeProvider time, CancellationToken cancellation)
    {
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            await socket.ConnectAsync(url.Host, url.Port, cancellation).AsTask().WaitAsync(timeout, time, cancellation).ConfigureAwait(false);
            return new NetworkStream(socket, ownsSocket: true);
        }
        catch (Exception e)
        {
            socket.Dispose();
            cancellation.ThrowIfCancellationRequested();
            throw Explain.Unreachable(url, e);
        }
    }

    public async Task OpenAsync(EndpointUrl url, TimeSpan tokenLifetime, CancellationToken cancellation)
    {
        _requestedLifetimeMs = (uint)Math.Clamp(tokenLifetime.TotalMilliseconds, 1, uint.MaxValue);
        _writer.Send(FrameType.Hello, new Hello(TransportLimits.Ours, url.ToString()));
        var frame = await WithinTimeout(ReadFrameAsync().AsTask(), cancellation).ConfigureAwait(false);
        _channel.Accept(Frames.TypeOf(frame.Span) == FrameType.Acknowledge ? Frames.Read<TransportLimits>(frame)
            : throw new OpcException(StatusCode.BadTcpMessageTypeInvalid, "The server did not acknowledge the connection."));
        _ = ReceiveAsync();
        await RequestTokenAsync(TokenRequest.Issue, cancellation).ConfigureAwait(false);
    }

    public async Task RequestTokenAsync(TokenRequest type, CancellationToken cancellation)
    {
        var nonce = _nonce = _channel.Keys is null ? [] : PolicySuite.NewNonce();
        var request = new OpenSecureChannelRequest(0, type, _channel.Mode, nonce, _requestedLifetimeMs);
        (await ExchangeAsync(default, request, cancellation).ConfigureAwait(false)).Expect(request);
    }

    public async Task<Answer> ExchangeAsync(NodeId session, IRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var id = NextRequestId();
        var answer = _pending[id] = new(TaskCreationOptions.RunContinuationsAsynchronously);
        try
        {
            if (Ended.IsCompleted)
            {
                throw Ended.Result;
            }

            Send(id, session, request, _timeout);
            return await WithinTimeout(answer.Task, cancellation).ConfigureAwait(false);
        }
        finally
        {
            _pending.TryRemove(id, out _);
        }
    }

    public uint NextRequestId()
    {
        var id = Interlocked.Increment(ref _lastRequestId);
        return id != 0 ? id : NextRequestId();
    }

    public void Send(uint requestId, NodeId session, IRequest request, TimeSpan timeoutHint) => _writer.Send(
        request switch { OpenSecureChannelRequest => FrameType.Open, CloseSecureChannelRequest => FrameType.Close, _ => FrameType.Message },
        requestId, new RequestHeader(session, UaTime.Now(_time), requestId, TimeoutHint: (uint)Math.Min(timeoutHint.TotalMilliseconds, int.MaxValue)), request);

    public void Dispose()
    {
        try
        {
            if (!Ended.IsCompleted && !_channel.Tokens.IsEmpty)
            {
                Send(NextRequestId(), default, new CloseSecureChannelRequest(), _timeout);
            }
        }
        catch (OpcException)
        {
            // The server's message limit is too small even for this.
        }

        End(new(StatusCode.BadNotConnected, "The connection was closed."));
    }

    private OpcException End(OpcException cause)
    {
        _ended.TrySetResult(cause);
        _stream.Dispose();
        foreach (var (_, waiting) in _pending)
        {
            waiting.TrySetException(Ended.Result);
        }

        return Ended.Result;
    }

    private async Task<T> WithinTimeout<T>(Task<T> task, CancellationToken cancellation)
    {
        try
        {
            return await task.WaitAsync(_timeout, _time, cancellation).ConfigureAwait(false);
        }
        catch (TimeoutException)
        {
            throw End(new(StatusCode.BadTimeout, $"The server did not answer within {_timeout.TotalSeconds:0.###} s."));
        }
    }

    private async ValueTask<Memory<byte>> ReadFrameAsync()
    {
        var frame = await _reader.ReadAsync().ConfigureAwait(false);
        return Frames.TypeOf(frame.Span) == FrameType.Error ? throw Explain.Hangup(Frames.Read<TransportError>(frame)) : frame;
    }

    private async Task ReceiveAsync()
    {
        try
        {
            while (true)
            {
                if (_channel.Open(await ReadFrameAsync().ConfigureAwait(false)) is { } message)
                {
                    Deliver(message.Type, Answer.Decode(message));
                }
            }
        }
        catch (Exception e)
        {
            End(e as OpcException ?? Explain.Defect(e));
        }
    }

    private void Deliver(FrameType type, Answer answer)
    {
        // The token is installed here, not by the caller, because the very next chunk may use it.
        if (answer.Response is OpenSecureChannelResponse token)
        {
            var nonce = Interlocked.Exchange(ref _nonce, null);
            if (type != FrameType.Open || nonce is null)
            {
                throw SecureChannel.ChecksFailed();
            }

            _channel.Id = _channel.Tokens.IsEmpty ? token.ChannelId : _channel.Id;
            _channel.AddToken(token.TokenId, TimeSpan.FromMilliseconds(token.LifetimeMs == 0 ? _requestedLifetimeMs : token.LifetimeMs), nonce, token.Nonce);
        }

        if (_pending.TryGetValue(answer.RequestId, out var waiting))
        {
            waiting.TrySetResult(answer);
        }
        else
        {
            Unclaimed?.Invoke(answer);
        }
    }
}
