using Edge.Control.Guard;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Laws;

/// <summary>What a loop does when an input is unusable.</summary>
public enum InputUse
{
    /// <summary>The law gets the last good value, for a limited time. Then the loop fails.</summary>
    Feedforward,

    /// <summary>The law gets no value and goes on by its model or feedforward alone, for a limited time. Then the loop fails.</summary>
    Feedback,

    /// <summary>The law gets no value and can do without it for good. After the time limit the loop asks for maintenance.</summary>
    Auxiliary,
}

public sealed record InputSpec(Role Role, InputUse Use, bool Required)
{
    /// <summary>What may be given in place of a required input, for the message that says it is missing.</summary>
    internal string? Instead { get; init; }

    /// <summary>It jumps when a machine starts, and may lie at zero for as long as it likes. Neither is a fault.</summary>
    internal bool GoesInTurns { get; init; }

    /// <summary>The default of its FallbackFor, where that is not the usual one.</summary>
    internal TimeSpan? FallbackFor { get; init; }
}

/// <summary>One value of a loop's <c>Type</c> key: its inputs, its tuning and its law.</summary>
public abstract class LoopType
{
    public abstract string Name { get; }

    public abstract IReadOnlyList<InputSpec> Inputs { get; }

    /// <summary>What the setpoint is; null for a loop that only estimates.</summary>
    public abstract Quantity? Output { get; }

    /// <summary>What the main output and each zone move; null for a loop that only estimates.</summary>
    internal virtual OutputKind? OutputKind => Output is { } quantity ? new(quantity) : null;

    /// <summary>The input that the target applies to; null for a loop that only estimates.</summary>
    public abstract Role? Controlled { get; }

    /// <summary>The input that shows what the actuator did, such as the oxygen under a DO setpoint.</summary>
    public virtual Role? Actuated => null;

    /// <summary>mg N/L, when the configuration gives no <c>Target</c>.</summary>
    public virtual double DefaultTarget => double.NaN;

    /// <summary>Whether further <c>Zones</c> may each have a setpoint of their own.</summary>
    public virtual bool HasZones => false;

    /// <summary>What a loop of this type uses up, and each way to meter that, the best first.</summary>
    internal virtual IReadOnlyList<Resource> Resources => [Resource.Electricity, Resource.Air];

    /// <summary>
    /// The loop's <c>Tuning</c> section at its defaults. Its public settable properties are the configuration keys: each has a
    /// Description, numbers have a Range, and rules between keys go in IValidatableObject.
    /// </summary>
    public abstract object CreateTuning();

    /// <exception cref="LawDesignException">No law can be made from this set-up.</exception>
    public abstract IControlLaw CreateLaw(LawSetup setup);

    /// <summary>What is legal but unwise in this set-up, for <c>edge check</c> and the start-up log.</summary>
    public virtual IEnumerable<string> Warnings(LawSetup setup) => [];

    /// <summary>What this set-up lacks the inputs to estimate, for <c>edge check</c>.</summary>
    internal virtual IEnumerable<AbsentEstimate> Absent(LawSetup setup) => [];

    /// <summary>The parts that its law's setpoint can have beside feedforward and feedback. Each has a column in the journal.</summary>
    internal virtual IReadOnlyList<SetpointPart> FurtherParts => [];

    /// <summary>Whether, with this tuning, the target is for the flow-weighted mean over weeks, so that a single reading may lie far from it.</summary>
    internal virtual bool TargetIsMean(object? tuning) => false;

    /// <param name="setup">As the law has it.</param>
    /// <param name="inputs">The loop's, then its zones'.</param>
    /// <param name="outputs">The loop's.</param>
    /// <returns>Null for a type or a set-up that has none.</returns>
    internal virtual ISoftSensor? CreateSoftSensor(LawSetup setup, IReadOnlyList<LoopInput> inputs, IReadOnlyList<LoopOutput> outputs) => null;

    /// <summary>The guard's witnesses and safe side for a loop of this type.</summary>
    internal virtual GuardPolicy CreateGuard(LawSetup setup) => new();

    /// <summary>The form of this type that suits a loop with these inputs. It may control another probe, and need other inputs.</summary>
    internal virtual LoopType For(ICollection<Role> inputs) => this;
}
