using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

internal sealed class AttributeServices(AddressSpace space, StandardTree standard)
{
    public ReadResponse Read(ReadRequest request)
    {
        standard.UpdateClock();
        return Enum.IsDefined(request.Timestamps)
            ? new(Operations.Each(request.Nodes, Limits.NodesPerCall, item => Read(item, request.Timestamps)))
            : throw Operations.Refusal(StatusCode.BadTimestampsToReturnInvalid);
    }

    public WriteResponse Write(WriteRequest request) => new(Operations.Each(request.Nodes, Limits.NodesPerCall, Write));

    private DataValue Read(ReadValueId item, Timestamps timestamps) =>
        space.Find(item.Node) is not { } node ? new(default, StatusCode.BadNodeIdUnknown)
        : !string.IsNullOrEmpty(item.IndexRange) ? new(default, StatusCode.BadIndexRangeNoData)
        : node.Read(item.Attribute, timestamps, space.Now);

    // A client's timestamps are dropped, not refused: common clients add them unasked.
    private StatusCode Write(WriteValue write)
    {
        var value = write.Value.Value;
        var node = space.Find(write.Node);
        var status = node is null ? StatusCode.BadNodeIdUnknown
            : write.Attribute != AttributeId.Value || !node.Writable ? StatusCode.BadNotWritable
            : !string.IsNullOrEmpty(write.IndexRange) || write.Value.Status != StatusCode.Good ? StatusCode.BadWriteNotSupported
            : value.IsArray || node.DataType != (uint)value.Type ? StatusCode.BadTypeMismatch
            : node.OnWrite?.Invoke(value.Number) ?? StatusCode.Good;
        if (status.IsGood)
        {
            space.Set(node!, value);
        }

        return status;
    }
}
