using Edge.Simulator.Instruments;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Plant;

/// <summary>A part of the plant. Its constructor declares its probes, tags and PLC program, and <see cref="SimulatedPlant"/> steps it.</summary>
internal abstract class ProcessUnit(string name, Site site)
{
    private Tag? _inService;

    public string Name => name;

    public UnitTags Tags { get; } = new(name);

    public List<Probe> Probes { get; } = [];

    /// <summary>Null when Edge only watches the unit.</summary>
    public LoopProgram? Program { get; private set; }

    /// <summary>True values that no probe measures, for tests. They are never served.</summary>
    public Dictionary<string, Func<double>> Unmeasured { get; } = [];

    protected Site Site => site;

    /// <summary>A unit with a program obeys it in <see cref="Advance"/>.</summary>
    protected ProcessUpset Trouble { get; private set; } = ProcessUpset.None;

    public void Upset(ProcessUpset trouble)
    {
        Trouble = trouble;
        foreach (var probe in Probes)
        {
            probe.Drained = trouble.Drained;
        }
    }

    /// <summary>Sets the tags that follow the operator and the time of day.</summary>
    public void Sequence(DateTimeOffset now)
    {
        Program?.Sequence(now);
        _inService?.IsOn = !Trouble.Drained;
    }

    /// <summary>The PLC's inner loops, if the unit has any. A PLC in STOP does not run them.</summary>
    public virtual void Control(TimeSpan span)
    {
    }

    /// <summary>The process itself, from <see cref="Site.Now"/> over a span of at most 15 s.</summary>
    public abstract void Advance(TimeSpan span);

    /// <summary>A meter that answers at once, with noise of a share of its value, so that a flow that has stopped reads zero.</summary>
    protected static SensorClass Meter(double max, double noise = 0.005) => new(max, 0, 0, TimeSpan.Zero) { RelativeNoise = noise };

    protected LoopProgram AddProgram(DailyWindow cleaning, DailyWindow? wash = null)
    {
        Program = new LoopProgram(Tags, site.SamplePeriod, cleaning, wash);
        _inService = Tags.Add("InService", TagType.Boolean, null, "False while the unit is drained.");
        return Program;
    }

    /// <param name="cleaned">Whether the program's daily cleaning rinses this probe.</param>
    protected Probe AddProbe(string tagName, string unit, string description, SensorClass sensorClass, Func<double> truth, bool cleaned = false)
    {
        var tag = Tags.Add(tagName, TagType.Float, unit, description);
        var probe = new Probe(tag, new Sensor(sensorClass, truth(), site.Noise(tag.Name)), sensorClass.Max, truth) { CleanedBy = cleaned ? Program : null };
        probe.Publish();
        Probes.Add(probe);
        return probe;
    }
}
