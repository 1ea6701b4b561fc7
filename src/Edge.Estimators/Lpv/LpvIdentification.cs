namespace Edge.Estimators.Lpv;

/// <summary>The three stages. Each starts from those before it.</summary>
public enum LpvMethod
{
    /// <summary>Reinitialised partial moments.</summary>
    Rpm,

    /// <summary>Instrumental variables.</summary>
    Iv,

    /// <summary>Output error.</summary>
    Oe,
}

public static class LpvIdentification
{
    /// <param name="window">The partial moments' window in samples, of the order of the main time constant.</param>
    public static LpvModel Identify(LpvData data, LpvMethod method, int window, CancellationToken stop = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(window, 1);
        var moments = new PartialMoments(data, window);
        var first = moments.LeastSquares();
        if (method == LpvMethod.Rpm)
        {
            return first;
        }

        var second = moments.InstrumentalVariables(first);
        if (method == LpvMethod.Iv)
        {
            return second;
        }

        // On a real record both can be unstable. A lag of one window towards the mean output is always a start that runs.
        var pole = 1 / (window * data.Dt);
        var points = data.Stretches.SelectMany(stretch => stretch.Points);
        var gain = data.Measured().Average() * points.Average(point => point.Input) / points.Average(point => point.Input * point.Input);
        LpvModel[] starts = [first, second, new([pole, 0, 0, 0, pole * gain, 0, 0, 0, 0, 0, 0, 0])];
        return OutputError.Minimise(data, starts.MinBy(data.Cost)!, stop);
    }
}
