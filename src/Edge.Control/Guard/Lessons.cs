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
    /// <param name="unlearned">Makes a new law, for a loop that is too young to have any.</param>
    public void TakeBack(IControlLaw law, Func<IControlLaw> unlearned)
    {
        if (law is ILearner learner)
        {
            _newer = _older ??= new PackedState(new Fields(((ILearner)unlearned()).PersistLessons));
            StateArchive.Restore(new Fields(learner.PersistLessons), _older.Unpack());
        }
    }

    public void Persist(StateArchive archive)
    {
        archive.Value("keptAt", ref _keptAt);
        PackedState.Persist(archive, "newer", ref _newer);
        PackedState.Persist(archive, "older", ref _older);
    }
}
