using Edge.Control.Laws;
using Edge.Control.Methanol.Readings;
using Edge.Estimators.State;

namespace Edge.Control.Methanol.Reporting;

/// <summary>Which of the law's own limits a dose has met.</summary>
/// <param name="Overdosed">It is far above what the inlet nitrate can use.</param>
/// <param name="AtTop">The correction can add no more.</param>
/// <param name="NoRoom">The correction only adds, and is at zero.</param>
/// <param name="AtZero">There is no dose.</param>
internal readonly record struct DoseLimits(bool Overdosed, bool AtTop, bool NoRoom, bool AtZero);

/// <summary>Raises the alarms of the dose, and counts what the ceiling costs.</summary>
internal sealed class DoseWatch(MethanolTuning tuning, OutputRange pump, FeedMonitor feed, CarbonCeiling ceiling) : IPersistent
{
    // The outlet is off its target when it is off by this share of it.
    private const double Off = 0.25;

    // A spell at the ceiling ends when the dose has been free for this long.
    private const double SpellEndHours = 1;

    private double _heldHours;
    private double _freeHours;
    private double _kgAboveTarget;

    /// <summary>At every sample.</summary>
    public void CheckFeed(LawInput input, LawOutput output)
    {
        if (feed.PumpFault)
        {
            output.Raise(DenitrifierAlarms.PumpFault);
        }

        if (feed.DosesIntoNoFlow(input, pump))
        {
            output.Raise(DenitrifierAlarms.NoFlow);
        }
    }

    /// <summary>At every sample in which a dose was chosen.</summary>
    public void CheckDose(LawInput input, LawOutput output, in DoseSample sample, double controlled, DoseLimits limits)
    {
        if (input.Authority != Authority.Controlling || !feed.Flowing)
        {
            return;
        }

        CountCost(output, sample, controlled - input.Target);
        if (ceiling.Binds)
        {
            output.Raise(DenitrifierAlarms.Ceiling);
        }

        if (tuning.Feedback == MethanolFeedback.None)
        {
            return;
        }

        var (high, low) = (controlled > (1 + Off) * input.Target, controlled < (1 - Off) * input.Target);
        var atLimit = limits.AtTop || output.Setpoints[0] >= pump.Max;
        if (limits.Overdosed)
        {
            output.Raise(DenitrifierAlarms.Overdose);
        }

        if (limits.NoRoom && low)
        {
            output.Raise(DenitrifierAlarms.NoRoom);
        }

        if (atLimit && high)
        {
            output.Raise(DenitrifierAlarms.AtLimit);
        }

        if ((ceiling.Binds && high) || ((limits.AtZero || output.Setpoints[0] <= pump.Min) && low))
        {
            output.Raise(DenitrifierAlarms.Unreachable);
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("heldHours", ref _heldHours);
        archive.Value("freeHours", ref _freeHours);
        archive.Value("kgAboveTarget", ref _kgAboveTarget);
    }

    private void CountCost(LawOutput output, in DoseSample sample, double excess)
    {
        _freeHours = ceiling.Binds ? 0 : _freeHours + sample.Hours;
        if (ceiling.Binds)
        {
            _heldHours += sample.Hours;
            _kgAboveTarget += excess > 0 ? excess * sample.Flow * sample.Hours / 1000 : 0;
        }

        if (_freeHours >= SpellEndHours || _heldHours >= 24)
        {
            if (_heldHours >= DenitrifierAlarms.Ceiling.OnDelay.TotalHours)
            {
                output.Note($"The ceiling held the dose for {_heldHours:0.0} h, in which {_kgAboveTarget:0.0} kg of nitrogen left above the target. Tuning:MaxCarbonOut raises it.");
            }

            (_heldHours, _kgAboveTarget) = (0, 0);
        }
    }
}
