using Edge.Control.Alarms;
using Edge.Estimators.State;

namespace Edge.Control.Intermittent;

/// <summary>Tells from its DO that a tank is aerated in turns, for a loop that takes its air to be continuous.</summary>
internal sealed class TurnsWatch : IPersistent
{
    // mg/L. Between the two, nothing is concluded.
    private const double Resting = 0.15;
    private const double Running = 0.7;

    // Starts in a row, each soon after the last. A daily peak that empties a lane of oxygen makes one or two.
    private const int Enough = 4;

    private static readonly TimeSpan ShortestRest = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan LongestCycle = TimeSpan.FromHours(8);

    private TimeSpan _rested;
    private TimeSpan _sinceStart;
    private int _starts;

    public static AlarmKind Alarm { get; } = new(
        "aerated-in-turns", AlarmPriority.Medium, "The plant switches its air on and off, and an Aeration loop asks for air all the time.",
        "Use a loop of Type Intermittent, which aerates in turns: edge init --type Intermittent writes one.")
    { OffDelay = TimeSpan.FromHours(12) };

    public bool SeesTurns => _starts >= Enough;

    /// <param name="oxygen">The plant's setpoint, or else its DO, in mg/L; NaN when neither is known.</param>
    /// <param name="watched">The time that the sample stands for.</param>
    public void Add(double oxygen, TimeSpan watched)
    {
        _sinceStart += _starts > 0 ? watched : TimeSpan.Zero;
        _starts = _sinceStart > LongestCycle ? 0 : _starts;
        if (oxygen < Resting)
        {
            _rested += watched;
        }
        else if (oxygen > Running)
        {
            if (_rested >= ShortestRest)
            {
                (_starts, _sinceStart) = (Math.Min(_starts + 1, Enough), TimeSpan.Zero);
            }

            _rested = TimeSpan.Zero;
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("rested", ref _rested);
        archive.Value("sinceStart", ref _sinceStart);
        archive.Value("starts", ref _starts);
    }
}
