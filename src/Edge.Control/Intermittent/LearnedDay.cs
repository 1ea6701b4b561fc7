using Edge.Control.Aeration;
using Edge.Estimators.State;

namespace Edge.Control.Intermittent;

/// <summary>How much air each hour of the day usually gets. Played back as a timer, it stands in for the ammonium probe.</summary>
internal sealed class LearnedDay(IntermittentTuning times) : IPersistent
{
    /// <summary>Beyond this a timer would leave no rest worth the name.</summary>
    public const double MostShare = 0.92;

    private const double MostDebtMinutes = 60;

    // Each hour is seen for an hour a day, so this is five days.
    private static readonly TimeSpan ShareMemory = TimeSpan.FromHours(5);
    private static readonly TimeSpan OxygenMemory = TimeSpan.FromHours(12);

    private readonly double[] _shares = [.. Enumerable.Repeat(0.5, 24)];
    private double _oxygen = 1.5;
    private double _debtMinutes;

    /// <summary>The usual setpoint while the air runs, mg/L.</summary>
    public double Oxygen => _oxygen;

    /// <param name="timeOfDay">By the plant's wall clock.</param>
    /// <param name="on">Whether the air ran.</param>
    /// <param name="oxygen">Its setpoint, or NaN.</param>
    /// <param name="watched">For how long.</param>
    public void Learn(TimeSpan timeOfDay, bool on, double oxygen, TimeSpan watched)
    {
        ref var share = ref _shares[timeOfDay.Hours];
        share = Lag.Follow(share, on ? 1 : 0, watched, ShareMemory);
        _oxygen = on && oxygen > 0 ? Lag.Follow(_oxygen, oxygen, watched, OxygenMemory) : _oxygen;
    }

    /// <summary>The next time that the day is played, it owes nothing.</summary>
    public void Rest() => _debtMinutes = 0;

    /// <returns>Whether the air should run; null to leave it as it is.</returns>
    public bool? Play(TimeSpan timeOfDay, bool on, double leastShare, TimeSpan watched)
    {
        // s = min(0.92, 1.15·h): more air than usual, since one week's load can be that much above the last one's.
        var share = Math.Clamp(1.15 * _shares[timeOfDay.Hours], leastShare, MostShare);
        _debtMinutes += (share - (on ? 1 : 0)) * watched.TotalMinutes;
        _debtMinutes = Math.Clamp(_debtMinutes, -MostDebtMinutes, MostDebtMinutes);

        // A band of ±40·s·(1 − s) minutes makes a cycle of 80 minutes at any share.
        var band = 40 * share * (1 - share);
        if (leastShare > 0)
        {
            // The guard judges the probe by its rise in a rest, so it gets nearly the longest phases that the times allow.
            var swing = Math.Min(share * times.MaxOff.TotalMinutes, (1 - share) * times.MaxOn.TotalMinutes);
            band = 0.9 * Math.Min(swing / 2, MostDebtMinutes);
        }

        return _debtMinutes > band ? true : _debtMinutes < -band ? false : null;
    }

    public void Persist(StateArchive archive)
    {
        archive.Values("shares", _shares);
        archive.Value("oxygen", ref _oxygen);
        archive.Value("debtMinutes", ref _debtMinutes);
    }
}
