namespace Edge.Estimators.Hammerstein;

public enum FitMethod
{
    /// <summary>Linear output error.</summary>
    Oe,

    /// <summary>Prediction error, off line.</summary>
    Pem,

    /// <summary>Recursive prediction error, in one pass.</summary>
    Rpem,
}

public static class FitMethods
{
    /// <summary>Fits on the structure's own grid. RPEM has no use for the iterations.</summary>
    public static HammersteinModel Fit(this FitMethod method, HammersteinRecord record, HammersteinStructure structure, int iterations = 200) =>
        method == FitMethod.Rpem
            ? RecursiveEstimator.Fit(record, structure)
            : BatchEstimator.Fit(record, structure, method == FitMethod.Oe ? Nonlinearity.Linear : Nonlinearity.FixedGrid, iterations);
}
