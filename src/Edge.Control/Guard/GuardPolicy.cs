using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Estimators.State;

namespace Edge.Control.Guard;

/// <summary>What the guard has found, for a policy to act on.</summary>
/// <param name="IsUnsure">An input that steers is suspect, or the flow has stopped or only just returned.</param>
/// <param name="IsStill">No water flows, by the meter.</param>
/// <param name="IsHigh">A believed outlet probe is well above the target, or at the top of its range.</param>
internal readonly record struct Findings(bool IsUnsure, bool IsStill, bool IsHigh)
{
    /// <summary>It is unsure only by witnesses that want to see a usual day again.</summary>
    public bool IsRetrying { get; init; }

    /// <summary>The outlet probe is suspect or at the top of its range, so feedback has nothing to go by.</summary>
    public bool LacksFeedback { get; init; }
}

/// <summary>What a type of loop adds to the guard: whom to hear, and which side is safe. This one hears nobody and changes no setpoint.</summary>
internal class GuardPolicy : IPersistent
{
    /// <summary>Those against an input that the loop lacks are left out.</summary>
    public virtual IEnumerable<Witness> Witnesses => [];

    /// <summary>For the alarms: what Edge does while it is unsure, as a sentence.</summary>
    public virtual string WhileUnsure => "Edge learns nothing from it.";

    /// <summary>The same for a high outlet.</summary>
    public virtual string WhileHigh => "";

    /// <summary>For a witness that must see each sample. It is called once the diary has this one.</summary>
    public virtual void Observe(Diary diary, TimeSpan elapsed, bool hourEnded)
    {
    }

    /// <summary>Names what <see cref="Observe"/> keeps.</summary>
    public virtual void Persist(StateArchive archive)
    {
    }

    /// <summary>Whether the latest day, though nothing is suspect, is too odd to become part of the usual one.</summary>
    public virtual bool IsUnusual(Diary diary, bool isHigh) => isHigh;

    /// <summary>For a unit that answers within hours: its own test of a high outlet, asked as a witness is and told at once.</summary>
    public virtual Func<Diary, bool, bool?>? OwnHighTest => null;

    /// <summary>What the law gets in place of a reading that is not believed. It is never a measurement.</summary>
    /// <remarks>A flow that reads next to nothing is left as it reads, since what is dosed into still water builds up there.</remarks>
    public virtual double StandIn(LoopInput input, Trace trace) =>
        input.Use == InputUse.Feedforward && input.Role != Role.WaterFlow ? trace.UsualNow : double.NaN;

    /// <summary>Tells the law, before each of its steps, what the safe side needs of it beyond a setpoint.</summary>
    public virtual void Instruct(LawInput law, in Findings found, Diary diary)
    {
    }

    /// <summary>The setpoint to use in place of the one that the law wants, in the internal unit. Asked only when something has been found.</summary>
    public virtual double SafeSide(int output, double wanted, in Findings found, Diary diary, LawInput input) => wanted;
}
