using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>A law whose learning can be taken back.</summary>
internal interface ILearner
{
    /// <summary>Names what the law has learned from its probes. Clocks, and what follows the present within hours, stay out.</summary>
    void PersistLessons(StateArchive archive);
}

/// <summary>What a law had learned one to two days ago. A fault that is found now has not reached it.</summary>
internal sealed class Lessons : IPersistent
{
    private PackedState? _newer;
    private PackedState? _older;
    private TimeSpan _keptAt;

    /// <summary>Call now and then, while every input is believed.</summary>
    public void Keep(IControlLaw law, TimeSpan clock)
    {
        if (law is ILearner learner && (_newer is null || clock - _keptAt > TimeSpan.FromHours(Trace.Day - 1)))
        {
            (_older, _newer, _keptAt) = (_newer, new PackedState(new Fields(learner.PersistLessons)), clock);
        }
    }

    /// <param name="law">It goes back to the older lessons.</param>
    /// <param name="create">Makes a law that has learned nothing.</param>
    /// <param name="age">Of the loop. A young one starts afresh, but one that has only been retuned or upgraded must not.</param>
    public void TakeBack(IControlLaw law, Func<IControlLaw> create, TimeSpan age)
    {
        if (law is not ILearner learner)
        {
            return;
        }

        var unlearned = new Fields(((ILearner)create()).PersistLessons);
        _newer = _older ??= age.TotalHours < Trace.Quarantine ? new PackedState(unlearned) : _newer;
        if (_older is not null && Fits(_older, unlearned))
        {
            StateArchive.Restore(new Fields(learner.PersistLessons), _older.Unpack());
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("keptAt", ref _keptAt);
        PackedState.Persist(archive, "newer", ref _newer);
        PackedState.Persist(archive, "older", ref _older);
    }

    /// <summary>Lessons that another release kept may not. They are tried on a spare law, since a misfit leaves its target half restored.</summary>
    private static bool Fits(PackedState lessons, IPersistent spare)
    {
        try
        {
            StateArchive.Restore(spare, lessons.Unpack());
            return true;
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }
}
