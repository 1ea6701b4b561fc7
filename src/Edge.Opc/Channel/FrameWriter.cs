using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Channel;

/// <summary>
/// Numbers, secures and queues messages under one lock, and never makes its caller wait for the network.
/// When the stream fails, or the peer stops reading, the stream is disposed, which its reader then reports.
/// </summary>
internal sealed class FrameWriter(Stream stream, SecureChannel channel)
{
    private readonly Lock _gate = new();
    private readonly UaWriter _body = new();
    private UaWriter _queued = new(int.MaxValue), _sending = new(int.MaxValue);
    private bool _flushing, _broken;

    public void Send<T>(FrameType type, T content)
    {
        lock (_gate)
        {
            Frames.Write(_queued, type, content);
        }

        Flush();
    }

    /// <exception cref="OpcException">BadEncodingLimitsExceeded: the message is too large. Nothing was sent, and the channel lives on.</exception>
    public void Send<THeader>(FrameType type, uint requestId, THeader header, IMessage message)
    {
        lock (_gate)
        {
            _body.Length = 0;
            Messages.Write(_body, header, message);
            channel.Seal(type, requestId, _body.Written.Span, _queued);
        }

        Flush();
    }

    private void Flush()
    {
        bool hopeless;
        lock (_gate)
        {
            hopeless = _broken |= _queued.Length > Limits.UnsentBytes;
            if (hopeless)
            {
                _queued.Length = 0;
            }
            else if (_flushing)
            {
                return;
            }

            _flushing = true;
        }

        if (hopeless)
        {
            stream.Dispose();
            return;
        }

        _ = DrainAsync();
    }

    private async Task DrainAsync()
    {
        try
        {
            while (TakeQueued())
            {
                await stream.WriteAsync(_sending.Written).ConfigureAwait(false);
            }
        }
        catch (Exception e) when (e is IOException or ObjectDisposedException or OperationCanceledException)
        {
            lock (_gate)
            {
                _broken = true;
            }

            await stream.DisposeAsync().ConfigureAwait(false);
        }
    }

    private bool TakeQueued()
    {
        lock (_gate)
        {
            (_sending, _queued) = (_queued, _sending);
            _queued.Length = 0;
            return _flushing = _sending.Length > 0;
        }
    }
}
