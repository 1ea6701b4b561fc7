using System.Globalization;
using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Tags;

internal sealed class TagWriter(ClientSession session, TagTypes types, ElementGuard elements)
{
    public async Task<StatusCode[]> WriteAsync(IReadOnlyList<TagWrite> writes, CancellationToken cancellation)
    {
        var unseen = await session.Names.RefreshAsync(writes, cancellation).ConfigureAwait(false);
        var tags = await types.GetAsync([.. writes.Select(write => write.Node)], cancellation).ConfigureAwait(false);
        var statuses = new StatusCode?[writes.Count];
        var values = new WriteValue[writes.Count];
        for (var i = 0; i < statuses.Length; i++)
        {
            var (write, tag) = (writes[i], tags[i]);
            if (unseen is not null && unseen.TryGetValue(write.Node.Whole, out var failure))
            {
                statuses[i] = failure.IsBad ? failure : StatusCode.BadUnknownResponse;
            }
            else if (tag.Type.IsNumeric() && write.TryFit(tag.Type, out var fitted))
            {
                // The value alone: PLCs refuse a write that carries a status or a timestamp.
                var (number, range) = (Variant.Of(tag.Type, fitted), write.Node.Part?.Index?.ToString(CultureInfo.InvariantCulture));
                values[i] = new WriteValue(tag.Id, AttributeId.Value, range, new(range is null ? number : new(tag.Type, 0, new[] { number }, IsArray: true)));
                statuses[i] = range is null ? null : await elements.TryFirstAsync(session, write, values[i], cancellation).ConfigureAwait(false);
            }
            else
            {
                statuses[i] = tag.Status.IsBad ? tag.Status : tag.Type.IsNumeric() ? StatusCode.BadOutOfRange : StatusCode.BadTypeMismatch;
            }
        }

        var sendable = 0;
        for (var i = 0; i < statuses.Length; i++)
        {
            statuses[i] ??= writes[i].IsOverdue(session.Time) ? StatusCode.BadTimeout : null;
            if (statuses[i] is null)
            {
                values[sendable++] = values[i];
            }
        }

        Array.Resize(ref values, sendable);
        var answers = await session.WriteAsync(values, cancellation).ConfigureAwait(false);
        var results = new StatusCode[writes.Count];
        for (int i = 0, sent = 0; i < results.Length; i++)
        {
            var status = results[i] = statuses[i] ?? answers[sent++];

            // A download to the PLC can change a tag's type without ending the session.
            if (status.Is(StatusCode.BadTypeMismatch) || status.Is(StatusCode.BadNodeIdUnknown) || status.Is(StatusCode.BadOutOfRange))
            {
                types.Forget(writes[i].Node);
            }

            if (status.Is(StatusCode.BadNodeIdUnknown))
            {
                session.Names.Doubt(writes[i].Node);
            }
        }

        return results;
    }
}
