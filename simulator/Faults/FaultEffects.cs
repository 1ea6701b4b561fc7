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
        : kind == FaultKind.Pump || kind == FaultKind.WithdrawPermit ? [.. _programs.Keys]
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
            (probe.Stuck, probe.Failed, probe.Error) = (Strikes(active, FaultKind.Stick, name), Strikes(active, FaultKind.Bad, name), 0);
        }

        foreach (var (_, fault, start, _) in active)
        {
            if (fault.Kind.DefaultSize is { } share)
            {
                var probe = _probes[fault.Target!];
                probe.Error += (fault.Size ?? share * probe.Range) * (fault.Kind == FaultKind.Drift ? (now - start).TotalHours : 1);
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

    // A target covers itself and every tag in its folder.
    private static bool Strikes(IReadOnlyList<ScheduledFault> active, FaultKind kind, string name)
    {
        for (var i = 0; i < active.Count; i++)
        {
            var target = active[i].Fault.Target;
            if (active[i].Fault.Kind == kind && (target is null || target == name || (name.StartsWith(target, StringComparison.Ordinal) && name[target.Length] == '.')))
            {
                return true;
            }
        }

        return false;
    }
}
