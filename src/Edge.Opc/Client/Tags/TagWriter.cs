using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Tags;

internal sealed class TagWriter(ClientSession session, TagTypes types)
{
    public async Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancellation)
    {
        var tags = await types.GetAsync([.. writes.Select(write => write.Node)], cancellation).ConfigureAwait(false);
        var statuses = new StatusCode[writes.Count];
        var sendable = new List<WriteValue>(writes.Count);
        for (var i = 0; i < statuses.Length; i++)
        {
            var (write, tag) = (writes[i], tags[i]);
            if (tag.Type.IsNumeric() && tag.Type.TryFit(write.Value, write.Min, write.Max, out var fitted))
            {
                // The value alone: PLCs refuse a write that carries a status or a timestamp.
                sendable.Add(new(tag.Id, AttributeId.Value, null, new(Variant.Of(tag.Type, fitted))));
            }
            else
            {
                statuses[i] = tag.Status.IsBad ? tag.Status : tag.Type.IsNumeric() ? StatusCode.BadOutOfRange : StatusCode.BadTypeMismatch;
            }
        }

        var results = await session.Batches.CallAsync<WriteValue, WriteResponse, StatusCode>(
            StandardNodes.MaxNodesPerWrite, [.. sendable], batch => new WriteRequest(batch), status => status, cancellation).ConfigureAwait(false);
        for (int i = 0, sent = 0; i < statuses.Length; i++)
        {
            statuses[i] = statuses[i].IsBad ? statuses[i] : results[sent++];

            // A download to the PLC can change a tag's type without ending the session.
            if (statuses[i].Is(StatusCode.BadTypeMismatch) || statuses[i].Is(StatusCode.BadNodeIdUnknown) || statuses[i].Is(StatusCode.BadOutOfRange))
            {
                types.Forget(writes[i].Node);
            }
        }

        return statuses;
    }
}
