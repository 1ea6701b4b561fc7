using Edge.Estimators.Biofilter;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.BedModelling;

/// <summary>Adds up what entered the bed over several samples.</summary>
internal sealed class FeedAverage : IPersistent
{
    // Nothing is ever quite absent. This keeps a starved model from decaying into subnormal numbers, which are slow.
    private const double Trace = 1e-9;

    private double _hours;
    private double _water;
    private double _nitrate;
    private double _carbon;

    public double Hours => _hours;

    /// <summary>Concentrations are weighted by the flow.</summary>
    public BedFeed Mean => new(_water / _hours, Math.Max(Trace, _nitrate / _water), Math.Max(Trace, _carbon / _water));

    public void Add(double hours, BedFeed feed)
    {
        _hours += hours;
        _water += hours * feed.Velocity;
        _nitrate += hours * feed.Velocity * feed.Nitrate;
        _carbon += hours * feed.Velocity * feed.Carbon;
    }

    public void Clear() => (_hours, _water, _nitrate, _carbon) = (0, 0, 0, 0);

    public void Persist(StateArchive archive)
    {
        archive.Value("hours", ref _hours);
        archive.Value("water", ref _water);
        archive.Value("nitrate", ref _nitrate);
        archive.Value("carbon", ref _carbon);
    }
}
