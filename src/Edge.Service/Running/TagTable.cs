using Edge.Control.Signals;
using Edge.Service.Links;
using Edge.Service.Tags;

namespace Edge.Service.Running;

/// <summary>All tags that are read from one PLC, as they stood at one moment. Loops that share a tag share its slot.</summary>
internal sealed class TagTable
{
    private readonly OrderedDictionary<TagAddress, int> _items = [];

    // For each slot, the feed's items with its value and its health. A tag without Healthy has the same for both.
    private readonly OrderedDictionary<PlcTag, (int Value, int Health)> _slots = [];
    private Reading[] _values = [];
    private ITagFeed? _feed;
    private long _version;

    public ITagFeed Feed => _feed ?? throw new InvalidOperationException("The table is not being watched yet.");

    /// <summary>One tag that never reports must not take the others with it, so any Good value counts as a sign of life.</summary>
    public bool IsLive { get; private set; }

    /// <summary>The feed's, at the last <see cref="Refresh"/>.</summary>
    public long Version => _version;

    public Reading this[int slot] => _slots.GetAt(slot) is var (tag, (value, health)) ? tag.Read(_values[value], _values[health]) : default;

    public int SlotOf(PlcTag tag)
    {
        _slots.TryAdd(tag, (ItemOf(tag.Address), ItemOf((tag.Healthy ?? tag).Address)), out var slot);
        return slot;
    }

    /// <summary>Call once, when every tag has its slot.</summary>
    public void Watch(IPlcLink link, TimeSpan interval)
    {
        _values = new Reading[_items.Count];
        _feed = link.Watch([.. _items.Keys], interval);
    }

    public void Refresh()
    {
        var wasLive = Feed.IsLive;
        _version = Feed.CopyTo(_values);
        IsLive = (wasLive && Feed.IsLive) || Array.Exists(_values, value => value.Good);
    }

    /// <summary>The newest value, whatever the table holds. Safe from any thread.</summary>
    public Reading Latest(int slot) => _slots.GetAt(slot) is var (tag, (value, health)) ? tag.Read(Feed[value], tag.Healthy is null ? default : Feed[health]) : default;

    /// <summary>Asks the PLC for some tags, until the next <see cref="Refresh"/>. One that the feed has as bad stays so.</summary>
    /// <exception cref="LinkException">There is no link.</exception>
    public async Task ReadAsync(IPlcLink link, int[] slots)
    {
        int[] items = [.. slots.Select(slot => _slots.GetAt(slot).Value).SelectMany(slot => new[] { slot.Value, slot.Health }).Distinct()];
        var values = await link.ReadAsync([.. items.Select(item => _items.GetAt(item).Key)]);
        for (var i = 0; i < items.Length; i++)
        {
            _values[items[i]] = _values[items[i]].Good ? values[i] : _values[items[i]];
        }
    }

    /// <summary>Completes when something has changed since the last <see cref="Refresh"/>.</summary>
    public Task ChangeAsync(CancellationToken stop) => Feed.WaitForChangeAsync(_version, stop);

    private int ItemOf(TagAddress address)
    {
        _items.TryAdd(address, _items.Count);
        return _items[address];
    }
}
