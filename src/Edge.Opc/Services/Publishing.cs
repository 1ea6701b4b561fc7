using Edge.Opc.Binary;

namespace Edge.Opc.Services;

internal readonly record struct Acknowledgement(uint SubscriptionId, uint SequenceNumber);

[EncodingId(826)]
internal sealed record PublishRequest(Acknowledgement[] Acknowledgements) : IRequest<PublishResponse>;

[EncodingId(829)]
internal sealed record PublishResponse(
    uint SubscriptionId, uint[] Available, bool More, NotificationMessage Message, StatusCode[] Results, DiagnosticInfo[]? Diagnostics = null) : IResponse;

[EncodingId(832)]
internal sealed record RepublishRequest(uint SubscriptionId, uint SequenceNumber) : IRequest<RepublishResponse>;

[EncodingId(835)]
internal sealed record RepublishResponse(NotificationMessage Message) : IResponse;

/// <summary>Without data it is a keep-alive, which shows the next number and does not use it up.</summary>
internal sealed record NotificationMessage(uint SequenceNumber, UaTime PublishTime, ExtensionObject[] Data)
{
    /// <summary>Numbers roll over to 1.</summary>
    public static uint After(uint sequenceNumber) => sequenceNumber == uint.MaxValue ? 1 : sequenceNumber + 1;
}

internal readonly record struct ItemNotification(uint ClientHandle, DataValue Value);

/// <summary>Client and server stream this layout item by item, and never build the array.</summary>
[EncodingId(811)]
internal sealed record DataChangeNotification(ItemNotification[] Items, DiagnosticInfo[]? Diagnostics = null);

[EncodingId(820)]
internal sealed record StatusChangeNotification(StatusCode Status, DiagnosticInfo Diagnostics = default);
