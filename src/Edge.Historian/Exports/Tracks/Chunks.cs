namespace Edge.Historian.Exports.Tracks;

/// <summary>A list that grows in pieces. Unlike one that doubles, it never holds much more than its items, and never copies them.</summary>
internal sealed class Chunks<T>
{
    private const int Shift = 14;
    private const int Size = 1 << Shift;
    private readonly List<T[]> _chunks = [new T[16]];

    public int Count { get; private set; }

    public ref T this[int index] => ref _chunks[index >> Shift][index & (Size - 1)];

    public void Add(T item)
    {
        if (Count < Size && Count == _chunks[0].Length)
        {
            var first = _chunks[0];
            Array.Resize(ref first, 2 * Count);
            _chunks[0] = first;
        }
        else if (Count >> Shift == _chunks.Count)
        {
            _chunks.Add(new T[Size]);
        }

        this[Count++] = item;
    }

    public void Truncate(int count)
    {
        Count = count;
        var kept = Math.Min(_chunks.Count, (count >> Shift) + 1);
        _chunks.RemoveRange(kept, _chunks.Count - kept);
    }

    public void Reverse()
    {
        for (int low = 0, high = Count - 1; low < high; low++, high--)
        {
            (this[low], this[high]) = (this[high], this[low]);
        }
    }

    /// <summary>Puts the item that stood at order[i] at i.</summary>
    public void Permute(int[] order, T[] scratch)
    {
        for (var i = 0; i < Count; i++)
        {
            scratch[i] = this[order[i]];
        }

        for (var i = 0; i < Count; i++)
        {
            this[i] = scratch[i];
        }
    }
}
