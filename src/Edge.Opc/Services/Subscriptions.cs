using Edge.Opc.Binary;

namespace Edge.Opc.Services;

[EncodingId(787)]
internal sealed record CreateSubscriptionRequest(double IntervalMs, uint LifetimeCount, uint KeepAliveCount, uint MaxNotifications, bool Enabled, byte Priority)
    : IRequest<CreateSubscriptionResponse>;

[EncodingId(790)]
internal sealed record CreateSubscriptionResponse(uint Id, double IntervalMs, uint LifetimeCount, uint KeepAliveCount) : IResponse;

[EncodingId(793)]
internal sealed record ModifySubscriptionRequest(uint Id, double IntervalMs, uint LifetimeCount, uint KeepAliveCount, uint MaxNotifications, byte Priority)
    : IRequest<ModifySubscriptionResponse>;

[EncodingId(796)]
internal sealed record ModifySubscriptionResponse(double IntervalMs, uint LifetimeCount, uint KeepAliveCount) : IResponse;

[EncodingId(799)]
internal sealed record SetPublishingModeRequest(bool Enabled, uint[] Ids) : IRequest<SetPublishingModeResponse>;

[EncodingId(802)]
internal sealed record SetPublishingModeResponse(StatusCode[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<StatusCode>;

[EncodingId(847)]
internal sealed record DeleteSubscriptionsRequest(uint[] Ids) : IRequest<DeleteSubscriptionsResponse>;

[EncodingId(850)]
internal sealed record DeleteSubscriptionsResponse(StatusCode[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<StatusCode>;

internal enum MonitoringMode { Disabled, Sampling, Reporting }

internal readonly record struct ItemRequest(
    ReadValueId Item, MonitoringMode Mode, uint ClientHandle, double SamplingMs, ExtensionObject Filter = default, uint QueueSize = 1, bool DiscardOldest = true);

internal readonly record struct ItemResult(StatusCode Status, uint ItemId = 0, double SamplingMs = 0, uint QueueSize = 0, ExtensionObject FilterResult = default);

[EncodingId(724)]
internal sealed record DataChangeFilter(int Trigger, uint DeadbandType, double Deadband);

[EncodingId(751)]
internal sealed record CreateItemsRequest(uint SubscriptionId, Timestamps Timestamps, ItemRequest[] Items) : IRequest<CreateItemsResponse>;

[EncodingId(754)]
internal sealed record CreateItemsResponse(ItemResult[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<ItemResult>;

[EncodingId(781)]
internal sealed record DeleteItemsRequest(uint SubscriptionId, uint[] ItemIds) : IRequest<DeleteItemsResponse>;

[EncodingId(784)]
internal sealed record DeleteItemsResponse(StatusCode[] Results, DiagnosticInfo[]? Diagnostics = null) : IResults<StatusCode>;
