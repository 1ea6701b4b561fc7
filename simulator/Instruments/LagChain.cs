namespace Edge.Simulator.Instruments;

/// <summary>Equal first-order lags in series, solved exactly for an input that is held over each span.</summary>
public sealed class LagChain(int lags, TimeSpan timeConstant, double initial)
{
    private readonly double[] _stages = [.. Enumerable.Repeat(initial, lags)];
    private readonly double[] _weights = new double[lags];
    private TimeSpan? _weightsSpan;

    public double Output { get; private set; } = initial;

    /// <summary>BSM1's blowers and diffusers, which answer in 4 minutes.</summary>
    public static LagChain Aeration(double initial) => new(2, TimeSpan.FromMinutes(4 / 3.89), initial);

    public static LagChain None(double initial) => new(0, TimeSpan.Zero, initial);

    // xᵢ ← u + Σⱼ e^(−a)·aʲ/j!·(xᵢ₋ⱼ − u), with a = span/τ
    /// <returns>The output at the end of the span.</returns>
    public double Advance(TimeSpan span, double input)
    {
        if (_stages.Length == 0)
        {
            return Output = input;
        }

        if (span != _weightsSpan)
        {
            Weigh(span);
        }

        for (var i = _stages.Length - 1; i >= 0; i--)
        {
            var remainder = 0.0;
            for (var j = 0; j <= i; j++)
            {
                remainder += _weights[j] * (_stages[i - j] - input);
            }

            _stages[i] = input + remainder;
        }

        return Output = _stages[^1];
    }

    private void Weigh(TimeSpan span)
    {
        var a = span / timeConstant;
        _weights[0] = Math.Exp(-a);
        for (var j = 1; j < _weights.Length; j++)
        {
            _weights[j] = _weights[j - 1] * a / j;
        }

        _weightsSpan = span;
    }
}
