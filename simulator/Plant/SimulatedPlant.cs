using Edge.Simulator.Bsm1;
using Edge.Simulator.Ditch;
using Edge.Simulator.Faults;
using Edge.Simulator.Instruments;
using Edge.Simulator.Nitrifier;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Plant;

/// <summary>The whole plant with its probes, PLC and faults, and no I/O. Only <see cref="Faults"/> may be used from several threads.</summary>
public sealed class SimulatedPlant
{
    private readonly Site _site;
    private readonly ProcessUnit[] _units;
    private readonly Probe[] _probes;
    private readonly LoopProgram[] _programs;
    private readonly Dictionary<string, Tag> _tags;
    private readonly Dictionary<string, Func<double>> _truths;
    private readonly FaultEffects _effects;
    private readonly Laboratory _laboratory;
    private readonly Tag _running = new("Plc.Running", TagType.Int16, null, "The PLC's program counts it up in every scan.");

    /// <summary>The plant has run for a day under the PLC's own control when it reaches its start time.</summary>
    /// <exception cref="InvalidDataException">A fault names something that the plant lacks.</exception>
    public SimulatedPlant(PlantOptions options)
    {
        ArgumentOutOfRangeException.ThrowIfLessThanOrEqual(options.SamplePeriod, TimeSpan.Zero);
        var warmUp = TimeSpan.FromDays(1);
        _site = new Site(options, options.Start - warmUp);
        var aeration = new AerationUnit(_site);
        _units =
        [
            aeration,
            new DenitrifierUnit(_site, () => aeration.Effluent),
            new CarbonTankUnit(_site),
            new NitrifierUnit(_site),
            new SludgeTankUnit(_site),
            new DitchUnit(_site, options.Seed),
        ];

        _probes = [.. _units.SelectMany(unit => unit.Probes)];
        _programs = [.. _units.Select(unit => unit.Program).OfType<LoopProgram>()];
        _laboratory = new Laboratory(_probes, options.Seed);
        Tags = [.. _units.SelectMany(unit => unit.Tags.All), .. _laboratory.Tags, _running];
        _tags = Tags.ToDictionary(tag => tag.Name);
        _truths = _units.SelectMany(unit => unit.Unmeasured.Select(pair => ($"{unit.Name}.{pair.Key}", pair.Value)))
            .Concat(_probes.Select(probe => (probe.Tag.Name, (Func<double>)(() => probe.Truth)))).ToDictionary();
        _effects = new FaultEffects(_units);
        Faults = new FaultBoard(_effects, options.Start, options.Faults);
        Advance(warmUp);
    }

    public DateTimeOffset Time => _site.Now;

    public IReadOnlyList<Tag> Tags { get; }

    public FaultBoard Faults { get; }

    /// <summary>True while a fault keeps every client from hearing the PLC.</summary>
    public bool LinkCut => _effects.LinkCut;

    /// <summary>True while the PLC, and with it its server, is down for a restart.</summary>
    public bool Restarting => _effects.Restarting;

    private bool Scanning => !_effects.Stopped && !_effects.Restarting;

    public Tag this[string name] => _tags[name];

    /// <summary>
    /// For judging a controller, never for feeding one: what a probe's tag would read if the probe were perfect, or a state
    /// that none measures (<c>CarbonTank.Biomass</c>, <c>Denitrifier.CarbonOut</c>).
    /// </summary>
    public double TrueValue(string name) => _truths[name]();

    /// <summary>A client's write. It acts from the next <see cref="Advance"/>.</summary>
    /// <returns>False when the tag is read-only, or a fault refuses the write.</returns>
    public bool Write(string name, double value)
    {
        var tag = _tags[name];
        if (!tag.Writable || tag.RefusesWrites || LinkCut || Restarting)
        {
            return false;
        }

        tag.Value = value;
        return true;
    }

    /// <summary>Runs the plant, with a scan of the PLC at least every 15 s.</summary>
    public void Advance(TimeSpan span)
    {
        var end = Time + span;
        Faults.Admit(end);
        while (Time < end)
        {
            Step(TimeSpan.FromTicks(Math.Min(Bsm1Plant.Step.Ticks, (end - Time).Ticks)));
        }
    }

    private void Step(TimeSpan span)
    {
        var (scanning, restarting) = (Scanning, Restarting);
        foreach (var unit in _units)
        {
            if (scanning)
            {
                unit.Program?.Scan(span);
                unit.Control(span);
            }

            unit.Advance(span);
        }

        _site.Now += span;
        Faults.Update(Time);
        if (restarting && !Restarting)
        {
            ClearMemory();
        }

        if (!scanning && Scanning)
        {
            Array.ForEach(_programs, program => program.Resume());
        }

        ReadInputs(span);
    }

    // In STOP the sensors go on sensing, but no tag changes.
    private void ReadInputs(TimeSpan span)
    {
        if (Scanning)
        {
            _running.Value = (_running.Value + 1) % (short.MaxValue + 1);
            _laboratory.Step(Time);
            foreach (var unit in _units)
            {
                unit.Sequence(Time);
            }
        }

        foreach (var probe in _probes)
        {
            probe.Sense(span);
            if (Scanning)
            {
                probe.Publish();
            }
        }
    }

    // A restart keeps the applied setpoints, which are retentive, and nothing that a client wrote.
    private void ClearMemory()
    {
        foreach (var tag in Tags.Where(tag => tag.Writable).Append(_running))
        {
            tag.Value = 0;
        }
    }
}
