using System.Runtime.InteropServices;
using Edge.Opc.Binary;
using Edge.Opc.Client.Parts;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Subscribing;

/// <summary>Gathers the changes of one publish and its continuations, so that the table takes them at once. A number costs no allocation.</summary>
internal sealed class ChangeStage(TagTable table, Picker? picker = null)
{
    private readonly List<TagChange> _changes = [];
    private readonly int _items = table.Nodes.Count;
    private readonly bool _isPlain = table.Nodes.All(node => node.Part is null);

    public void Add(TagChange change) => _changes.Add(change);

    public void Add(NotificationMessage message)
    {
        foreach (var data in message.Data)
        {
            if (data.Encoding != Codec<DataChangeNotification>.EncodingId)
            {
                continue;
            }

            var reader = new UaReader(data.Body) { SkipArrayValues = true, Borrow = true };
            for (var left = reader.ReadInt32(); left > 0; left--)
            {
                var (handle, start, value) = (reader.ReadUInt32(), reader.Position, reader.ReadDataValue());

                // Handles count from 1, since some servers take 0 for none.
                if (handle - 1 < (uint)_items)
                {
                    table.Polled[handle - 1] = false;
                    if (_isPlain || table.Nodes[(int)handle - 1].Part is null)
                    {
                        _changes.Add(new((int)handle - 1, TagValue.Of(value)));
                    }
                    else
                    {
                        AddParts((int)handle - 1, data.Body[start..reader.Position]);
                    }
                }

                // Only a server that ignores our queue size of 1 gets here, and it must not make the list grow without end.
                if (_changes.Count > Limits.ArrayLength + (2 * _items))
                {
                    Commit(more: false);
                }
            }
        }
    }

    /// <summary>True if the table was brought up to date. A server that always has more is not waited for beyond one value an item.</summary>
    public bool Commit(bool more)
    {
        if (more && _changes.Count < _items)
        {
            return false;
        }

        table.Apply(CollectionsMarshal.AsSpan(_changes));
        _changes.Clear();
        return true;
    }

    /// <summary>Decodes the value again, this time with its elements. One that is too large fails alone.</summary>
    private void AddParts(int item, ReadOnlyMemory<byte> encoded)
    {
        try
        {
            _changes.AddRange(table.Map.Changes(item, new UaReader(encoded) { Borrow = true }.ReadDataValue(), picker ?? Picker.WithoutLayouts));
        }
        catch (OpcException e)
        {
            _changes.AddRange(table.Map.Failures(item, e.Status));
        }
    }
}
