using Edge.Estimators.Hammerstein;
using Edge.Estimators.State;

namespace Edge.Control.Aeration.Hammerstein;

/// <summary>What the model learns from. Oxygen and ammonium are in mg/L, load and flow relative to their means; NaN is unknown.</summary>
internal readonly record struct Row(double Oxygen, double Ammonium, double Load, double Flow);

/// <summary>Averages samples of any period into the model's 15-minute rows.</summary>
internal sealed class RowAverager : IPersistent
{
    private readonly double[] _sums = new double[4];
    private readonly double[] _counts = new double[4];
    private long _open = -1;

    /// <summary>Call before <see cref="Add"/>. A row covers the quarter hour up to and including its end.</summary>
    /// <returns>How many rows have ended: more than one after a gap. The first of them is <paramref name="row"/>.</returns>
    public long Close(TimeSpan clock, out Row row)
    {
        var index = (clock.Ticks - 1) / HammersteinStructure.Step.Ticks;
        var ended = _open < 0 ? 0 : Math.Max(0, index - _open);
        (_open, row) = (index, default);
        if (ended > 0)
        {
            row = new Row(_sums[0] / _counts[0], _sums[1] / _counts[1], _sums[2] / _counts[2], _sums[3] / _counts[3]);
            Array.Clear(_sums);
            Array.Clear(_counts);
        }

        return ended;
    }

    public void Add(Row sample)
    {
        ReadOnlySpan<double> values = [sample.Oxygen, sample.Ammonium, sample.Load, sample.Flow];
        for (var i = 0; i < values.Length; i++)
        {
            if (!double.IsNaN(values[i]))
            {
                (_sums[i], _counts[i]) = (_sums[i] + values[i], _counts[i] + 1);
            }
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("sums", _sums);
        archive.Values("counts", _counts);
        archive.Value("open", ref _open);
    }
}
