using Edge.Historian.Journal.Storage;

namespace Edge.Historian.Journal.Trends;

/// <summary>Summarises an unbroken run of one loop's records within five minutes of the clock.</summary>
internal sealed class Rollup(CycleRecord first)
{
    public const long Window = 5 * TimeSpan.TicksPerMinute;

    private readonly Summary[] _columns = new Summary[first.Numbers.Length];
    private readonly long _window = first.Time.UtcTicks / Window;

    public long FirstCycle { get; } = first.Id;

    public long FirstTime { get; } = TimeRange.Ticks(first.Time);

    public long LastCycle { get; private set; }

    public long LastTime { get; private set; }

    public int Count { get; private set; }

    public bool Accepts(CycleRecord record) =>
        record.Time.UtcTicks / Window == _window && TimeRange.Ticks(record.Time) - LastTime is > 0 and var step && step <= record.Layout.LongestStep.Ticks;

    public void Add(CycleRecord record)
    {
        for (var i = 0; i < _columns.Length; i++)
        {
            _columns[i] = _columns[i].With(Summary.Of(record.Numbers[i]));
        }

        (LastCycle, LastTime) = (record.Id, TimeRange.Ticks(record.Time));
        Count++;
    }

    /// <summary>For each column: twice the count, plus one if it varied; the minimum unless the count is 0; maximum and mean if it varied.</summary>
    public byte[] Encode()
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        foreach (var (count, min, max, mean) in _columns)
        {
            writer.Write7BitEncodedInt64(2 * count + (min < max ? 1 : 0));
            if (count > 0)
            {
                writer.Write(min);
            }

            if (min < max)
            {
                writer.Write(max);
                writer.Write(mean);
            }
        }

        return stream.ToArray();
    }

    public static Summary[] Decode(byte[] data, int columnCount)
    {
        using var reader = new BinaryReader(new MemoryStream(data));
        var columns = new Summary[columnCount];
        try
        {
            for (var i = 0; i < columns.Length; i++)
            {
                var (count, varied) = Math.DivRem(reader.Read7BitEncodedInt64(), 2);
                var min = count > 0 ? reader.ReadDouble() : 0;
                columns[i] = varied == 1 ? new(count, min, reader.ReadDouble(), reader.ReadDouble()) : new(count, min, min, min);
            }
        }
        catch (Exception error) when (JournalDamageException.IsDecodingError(error))
        {
            throw new JournalDamageException("A roll-up", error);
        }

        return columns;
    }
}
