using Edge.Estimators.State;

namespace Edge.Estimators.VirtualAmmonium;

/// <summary>How the real probe has lately compared with a model that is too old to have learned its fault.</summary>
internal sealed class Testimony : IPersistent
{
    private const int Window = 8 * AirRow.PerDay / 24;

    /// <summary>mg N/L: the least standard deviation of the model against which a probe can be called flat.</summary>
    private const double Lively = 0.5;

    private const double FlatShare = 0.15;

    private static readonly double Daily = AirRow.LagShare(hours: 24);

    private readonly double[] _probe = new double[Window];
    private readonly double[] _model = new double[Window];
    private double _lagged;
    private long _heard;
    private long _heardAt = -1;

    /// <summary>e through a 24-hour lag.</summary>
    public double Lagged => _lagged;

    /// <summary>The row of the last comparison.</summary>
    public long HeardAt => _heardAt;

    public bool IsFlat => _heard >= Window && Deviation(_model) is > Lively and var model && Deviation(_probe) < FlatShare * model;

    /// <param name="error">e: the probe less the model, in z.</param>
    /// <param name="probe">mg N/L.</param>
    /// <param name="model">mg N/L.</param>
    public void Hear(long index, double error, double probe, double model)
    {
        _lagged += Daily * (error - _lagged);
        _probe[_heard % Window] = probe;
        _model[_heard % Window] = model;
        _heard++;
        _heardAt = index;
    }

    public void Clear() => (_lagged, _heard) = (0, 0);

    public void Persist(StateArchive archive)
    {
        archive.Values("probe", _probe);
        archive.Values("model", _model);
        archive.Value("lagged", ref _lagged);
        archive.Value("heard", ref _heard);
        archive.Value("heardAt", ref _heardAt);
    }

    private static double Deviation(double[] values)
    {
        var mean = values.Average();
        var squares = 0.0;
        foreach (var value in values)
        {
            squares += (value - mean) * (value - mean);
        }

        return Math.Sqrt(squares / values.Length);
    }
}
