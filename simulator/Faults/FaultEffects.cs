using Edge.Simulator.Instruments;
using Edge.Simulator.Plant;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Faults;

/// <summary>What each fault can strike, and what it does there.</summary>
internal sealed class FaultEffects(IReadOnlyList<ProcessUnit> units)
{
    private readonly Dictionary<string, Probe> _probes = units.SelectMany(unit => unit.Probes).ToDictionary(probe => probe.Tag.Name);
    private readonly Dictionary<string, LoopProgram> _programs = units.Where(unit => unit.Program is not null).ToDictionary(unit => unit.Name, unit => unit.Program!);
    private readonly Tag[] _writable = [.. units.SelectMany(unit => unit.Tags.All).Where(tag => tag.Writable)];

    public bool Stopped { get; private set; }

    public bool Restarting { get; private set; }

    public bool LinkCut { get; private set; }

    public IReadOnlyList<string> Targets(FaultKind kind) =>
        kind.OnProbe ? [.. _probes.Keys]
        : kind.OnProcess || kind == FaultKind.WithdrawPermit ? [.. _programs.Keys]
        : kind == FaultKind.RefuseWrites ? [.. units.Select(unit => unit.Name), .. _writable.Select(tag => tag.Name)]
        : [];

    /// <summary>Leaves the plant with exactly these faults, so that one ending does not undo another on the same target.</summary>
    public void Apply(IReadOnlyList<ScheduledFault> active, DateTimeOffset now)
    {
        Stopped = Strikes(active, FaultKind.Stop, "");
        Restarting = Strikes(active, FaultKind.Restart, "");
        LinkCut = Strikes(active, FaultKind.CutLink, "");
        foreach (var (name, probe) in _probes)
        {
            probe.Stuck = Strikes(active, FaultKind.Stick, name);
            probe.Failed = Strikes(active, FaultKind.Bad, name);
            probe.WentFlatAt = Strikes(active, FaultKind.Flat, name) ? probe.WentFlatAt ?? probe.Truth : null;
            (probe.Error, probe.Misreading) = (0, Misreading.None);
        }

        foreach (var unit in units.Where(unit => unit.Program is not null))
        {
            unit.Upset(active.Select(one => one.Fault).Where(fault => Covers(fault, unit.Name)).Aggregate(ProcessUpset.None, With));
        }

        foreach (var (_, fault, start, _) in active)
        {
            if (fault.Kind.OnProbe)
            {
                Mislead(_probes[fault.Target!], fault, now - start);
            }
        }

        foreach (var (name, program) in _programs)
        {
            program.PermitWithdrawn = Strikes(active, FaultKind.WithdrawPermit, name);
            foreach (var setpoint in program.Setpoints)
            {
                setpoint.ActuatorFailed = Strikes(active, FaultKind.Pump, name);
            }
        }

        foreach (var tag in _writable)
        {
            tag.RefusesWrites = Strikes(active, FaultKind.RefuseWrites, tag.Name);
        }
    }

    private static void Mislead(Probe probe, Fault fault, TimeSpan age)
    {
        var (kind, size) = (fault.Kind, fault.Size);
        probe.Error +=
            kind == FaultKind.Drift ? (size ?? 0.02 * probe.Range) * age.TotalHours
            : kind == FaultKind.Spike ? size ?? 0.5 * probe.Range
            : 0;
        probe.Misreading = probe.Misreading.Then(
            kind == FaultKind.Dead ? Misreading.Dead
            : kind == FaultKind.Flat ? Misreading.RestingAt(size ?? probe.WentFlatAt!.Value)
            : kind == FaultKind.Gain ? new Misreading(size ?? 0.25, 0)
            : kind == FaultKind.Step ? new Misreading(1, size ?? 0.05 * probe.Range)
            : kind == FaultKind.Top ? Misreading.ToppedOut
            : Misreading.None);
    }

    private static ProcessUpset With(ProcessUpset upset, Fault fault) =>
        fault.Kind == FaultKind.NoFlow ? upset with { Flows = false }
        : fault.Kind == FaultKind.Drain ? upset with { Flows = false, Drained = true }
        : fault.Kind == FaultKind.Poison ? upset with { Activity = upset.Activity * (1 - (fault.Size ?? 0.5)) }
        : upset;

    private static bool Strikes(IReadOnlyList<ScheduledFault> active, FaultKind kind, string name)
    {
        for (var i = 0; i < active.Count; i++)
        {
            if (active[i].Fault.Kind == kind && Covers(active[i].Fault, name))
            {
                return true;
            }
        }

        return false;
    }

    // A target covers itself and every tag in its folder.
    private static bool Covers(Fault fault, string name) =>
        fault.Target is not { } target || target == name || (name.StartsWith(target, StringComparison.Ordinal) && name[target.Length] == '.');
}
