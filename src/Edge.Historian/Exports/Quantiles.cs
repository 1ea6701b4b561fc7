namespace Edge.Historian.Exports;

/// <summary>Quantiles of a long sequence, from a fixed scatter of its items, so that their cost does not grow with the file.</summary>
internal sealed class Quantiles
{
    private const int MostItems = 20_000;
    private const double GoldenRatio = 0.6180339887498949;
    private readonly List<double> _sorted = [];

    /// <param name="item">The item at an index; NaN is left out.</param>
    public Quantiles(int count, Func<int, double> item)
    {
        for (var i = 0; i < Math.Min(count, MostItems); i++)
        {
            // An even stride could fall in step with a pattern in the file; multiples of the golden ratio cannot.
            var value = item(count <= MostItems ? i : (int)(i * GoldenRatio % 1 * count));
            if (!double.IsNaN(value))
            {
                _sorted.Add(value);
            }
        }

        _sorted.Sort();
    }

    public double At(double share, double otherwise = double.NaN) => _sorted.Count == 0 ? otherwise : _sorted[(int)(share * (_sorted.Count - 1))];
}
