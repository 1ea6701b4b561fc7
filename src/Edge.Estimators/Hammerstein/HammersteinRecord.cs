namespace Edge.Estimators.Hammerstein;

/// <summary>Rows 15 minutes apart. Row t holds the input from t to t + 1 and the ammonium at t. NaN marks what is missing.</summary>
/// <param name="Input">Across a gap it keeps its last value.</param>
/// <param name="Output">mg N/L. A missing one is left out of every sum.</param>
/// <param name="Load">The load over its mean, less 1; null when it is not measured.</param>
public sealed record HammersteinRecord(double[] Input, double[] Output, double[]? Load = null)
{
    public int Rows => Output.Length;

    public int MeasuredRows => Output.Count(double.IsFinite);

    public HammersteinRecord this[Range rows] => new(Input[rows], Output[rows], Load?[rows]);

    /// <summary>fit = 100·(1 − ‖y − ŷ‖ / ‖y − mean y‖), per cent. NaN when the ammonium never changes.</summary>
    public double Fit(ReadOnlySpan<double> simulated)
    {
        var mean = MeanOutput();
        double error = 0, spread = 0;
        for (var t = 0; t < Rows; t++)
        {
            if (double.IsFinite(Output[t]))
            {
                error += (Output[t] - simulated[t]) * (Output[t] - simulated[t]);
                spread += (Output[t] - mean) * (Output[t] - mean);
            }
        }

        return spread > 1e-18 * Rows ? 100 * (1 - Math.Sqrt(error / spread)) : double.NaN;
    }

    public double Fit(HammersteinModel model) => Fit(model.Simulate(this));

    internal double MeanOutput() => Output.Where(double.IsFinite).DefaultIfEmpty().Average();

    internal double LoadAt(int row) => Load is null ? 0 : Load[row];
}
