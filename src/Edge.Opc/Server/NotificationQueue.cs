using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>Cuts sampled values into numbered messages, and keeps those until they are acknowledged.</summary>
internal sealed class NotificationQueue
{
    private readonly Queue<ItemNotification> _waiting = new();
    private readonly List<NotificationMessage> _unacknowledged = [];
    private readonly UaWriter _body = new(int.MaxValue);

    /// <summary>0 is no limit.</summary>
    public uint MaxNotifications { get; set; }

    public uint NextNumber { get; set; } = 1;

    public bool IsEmpty => _waiting.Count == 0;

    public uint[] Available => [.. _unacknowledged.Select(message => message.SequenceNumber)];

    public void Add(ItemNotification notification) => _waiting.Enqueue(notification);

    public NotificationMessage? Find(uint number) => _unacknowledged.Find(message => message.SequenceNumber == number);

    public bool Acknowledge(uint number) => _unacknowledged.RemoveAll(message => message.SequenceNumber == number) > 0;

    public NotificationMessage Announce(StatusCode status, UaTime now) => new(NextNumber, now, [ExtensionObject.From(new StatusChangeNotification(status))]);

    /// <summary>A keep-alive if nothing waits.</summary>
    public NotificationMessage Take(int maxBytes, UaTime now)
    {
        if (IsEmpty)
        {
            return new(NextNumber, now, []);
        }

        var message = new NotificationMessage(NextNumber, now, [new(Codec<DataChangeNotification>.EncodingId, Encode(maxBytes))]);
        NextNumber = NotificationMessage.After(NextNumber);
        _unacknowledged.Add(message);
        if (_unacknowledged.Count > Limits.UnacknowledgedMessages)
        {
            _unacknowledged.RemoveAt(0);
        }

        return message;
    }

    private byte[] Encode(int maxBytes)
    {
        _body.Length = 0;
        _body.WriteInt32(0);
        var count = 0;
        while ((MaxNotifications == 0 || count < MaxNotifications) && _waiting.TryPeek(out var notification))
        {
            var before = _body.Length;
            _body.Write(notification);
            if (_body.Length > maxBytes && count > 0)
            {
                _body.Length = before;
                break;
            }

            _waiting.Dequeue();
            count++;
        }

        _body.Patch(0, count);
        _body.WriteArray<DiagnosticInfo>(null);
        return _body.Written.ToArray();
    }
}
