using Edge.Estimators.State;

namespace Edge.Control.Probes;

/// <summary>A probe's latest samples and recalibrations, in the order of their times, whatever order they came in.</summary>
internal sealed class SampleBook : IPersistent
{
    public const int MostLines = 120;

    private const int Fields = 7;
    private static readonly TimeSpan TypingTakes = TimeSpan.FromMinutes(10);

    private readonly List<Sample> _lines = [];

    // What the two tags last held; and the result that a change of Value alone replaced, and when.
    private long _typedTime;
    private double _typedValue = double.NaN;
    private double _replaced = double.NaN;
    private long _replacedAt;

    public IReadOnlyList<Sample> Lines => _lines;

    public Sample? Find(DateTimeOffset time, bool recalibration) => _lines.Find(line => line.Time == time && line.IsRecalibration == recalibration);

    /// <summary>Adds a line, in the place of any of the same kind and time. A sample at the very time of a recalibration comes before it.</summary>
    public void Put(Sample sample)
    {
        _lines.RemoveAll(line => line.Time == sample.Time && line.IsRecalibration == sample.IsRecalibration);
        _lines.Insert(_lines.FindLastIndex(line => line.Time < sample.Time || (line.Time == sample.Time && sample.IsRecalibration)) + 1, sample);
    }

    public bool IsRepeated(LabEntry entry) => entry.Action == LabAction.Typed && entry.Time.ToUnixTimeSeconds() == _typedTime && entry.Value.Equals(_typedValue);

    /// <summary>The results that a change of the two tags stands for.</summary>
    public IEnumerable<LabEntry> Typed(LabEntry entry, DateTimeOffset now)
    {
        if (IsRepeated(entry))
        {
            return [];
        }

        var (time, result) = (entry.Time.ToUnixTimeSeconds(), entry with { Action = LabAction.Result });
        var (newTime, newValue) = (time != _typedTime, !entry.Value.Equals(_typedValue));

        // Someone who types the value first and the time next never meant to change the previous sample.
        var mistaken = newTime && !newValue && !double.IsNaN(_replaced) && now.ToUnixTimeSeconds() - _replacedAt <= TypingTakes.TotalSeconds;
        LabEntry[] results = mistaken ? [result with { Time = DateTimeOffset.FromUnixTimeSeconds(_typedTime), Value = _replaced }, result] : [result];
        (_replaced, _replacedAt) = newTime ? (double.NaN, 0) : (_typedValue, now.ToUnixTimeSeconds());
        (_typedTime, _typedValue) = (time, entry.Value);
        return results;
    }

    /// <summary>Lines from the future go first, since they would never grow old.</summary>
    public void Trim()
    {
        while (_lines.Count > MostLines)
        {
            _lines.RemoveAt(Math.Max(0, _lines.FindIndex(line => line.Verdict == Verdict.Future)));
        }
    }

    public void Persist(StateArchive archive)
    {
        var count = _lines.Count;
        archive.Value("count", ref count);
        double[] fields = archive.IsRestoring ? new double[count * Fields]
            : [.. _lines.SelectMany(line => new[] { line.Time.ToUnixTimeSeconds(), (int)line.Verdict, line.Value, (int)line.Qualifier, line.Reading, line.IsWithdrawn ? 1 : 0, line.LastChance })];
        archive.Values("lines", fields);
        if (archive.IsRestoring)
        {
            _lines.Clear();
            _lines.AddRange(fields.Chunk(Fields).Select(f => new Sample(DateTimeOffset.FromUnixTimeSeconds((long)f[0]), (Verdict)f[1], f[2], (Qualifier)f[3], f[4], f[5] != 0) { LastChance = f[6] }));
        }

        PersistOverruled(archive);
        archive.Value("typedTime", ref _typedTime);
        archive.Value("typedValue", ref _typedValue);
        archive.Value("replaced", ref _replaced);
        archive.Value("replacedAt", ref _replacedAt);
    }

    /// <summary>Most books have no correction, and store nothing here.</summary>
    private void PersistOverruled(StateArchive archive)
    {
        double[] overruled = [.. _lines.Select(line => line.Overruled)];
        if (archive.IsRestoring || !Array.TrueForAll(overruled, double.IsNaN))
        {
            archive.Values("overruled", overruled);
            for (var i = 0; i < overruled.Length; i++)
            {
                _lines[i] = _lines[i] with { Overruled = overruled[i] };
            }
        }
    }
}
