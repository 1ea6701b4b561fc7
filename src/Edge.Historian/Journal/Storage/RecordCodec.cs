using System.Text;

namespace Edge.Historian.Journal.Storage;

/// <summary>
/// A record's bytes: one bit for each number and text, set if it follows; those numbers; those texts; the readings.
/// A value that is left out equals the one in the loop's previous record of the same block and layout.
/// </summary>
internal sealed class RecordCodec : IDisposable
{
    private readonly BinaryWriter _writer = new(new MemoryStream(), Encoding.UTF8);

    public byte[] Encode(CycleRecord record, CycleRecord? previous)
    {
        var stream = (MemoryStream)_writer.BaseStream;
        var (numbers, texts) = (record.Numbers, record.Texts);
        stream.SetLength(0);
        stream.SetLength(MaskLength(record.Layout));
        stream.Position = stream.Length;
        for (var i = 0; i < numbers.Length; i++)
        {
            if (previous is null || BitConverter.DoubleToInt64Bits(numbers[i]) != BitConverter.DoubleToInt64Bits(previous.Numbers[i]))
            {
                Mark(i);
                _writer.Write(numbers[i]);
            }
        }

        for (var i = 0; i < texts.Length; i++)
        {
            if (texts[i] != previous?.Texts[i])
            {
                Mark(numbers.Length + i);
                _writer.Write(texts[i]);
            }
        }

        _writer.Write(record.Readings);
        return stream.ToArray();

        void Mark(int column) => stream.GetBuffer()[column / 8] |= (byte)(1 << (column % 8));
    }

    public static CycleRecord Decode(LoopLayout layout, DateTimeOffset time, byte[] data, CycleRecord? previous)
    {
        using var reader = new BinaryReader(new MemoryStream(data), Encoding.UTF8);
        var mask = new byte[MaskLength(layout)];
        reader.BaseStream.ReadExactly(mask);
        var numbers = new double[layout.Numbers.Count];
        var texts = new string[layout.Texts.Count];
        for (var i = 0; i < numbers.Length; i++)
        {
            numbers[i] = Follows(i) ? reader.ReadDouble() : Previous().Numbers[i];
        }

        for (var i = 0; i < texts.Length; i++)
        {
            texts[i] = Follows(numbers.Length + i) ? reader.ReadString() : Previous().Texts[i];
        }

        return new CycleRecord(layout, time, numbers, texts, data[(int)reader.BaseStream.Position..]);

        bool Follows(int column) => (mask[column / 8] & (1 << (column % 8))) != 0;
        CycleRecord Previous() => previous ?? throw new InvalidDataException("The record that this one builds on is missing.");
    }

    public void Dispose() => _writer.Dispose();

    private static int MaskLength(LoopLayout layout) => (layout.Numbers.Count + layout.Texts.Count + 7) / 8;
}
