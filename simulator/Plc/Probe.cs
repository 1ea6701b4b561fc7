using Edge.Simulator.Instruments;

namespace Edge.Simulator.Plc;

/// <summary>A sensor wired to a tag, with the ways in which it can fail.</summary>
internal sealed class Probe(Tag tag, Sensor sensor, double range, Func<double> truth)
{
    public Tag Tag => tag;

    /// <summary>The top of the sensor's range.</summary>
    public double Range => range;

    /// <summary>What the PLC's program sees, faults included.</summary>
    public double Value => tag.Value;

    public double Truth => truth();

    /// <summary>Says when the probe stands in rinse water, and so senses nothing.</summary>
    public LoopProgram? CleanedBy { get; init; }

    public bool Stuck { get; set; }

    public bool Failed { get; set; }

    /// <summary>What drift and spikes add to the reading.</summary>
    public double Error { get; set; }

    public Misreading Misreading
    {
        get => sensor.Misreading;
        set => sensor.Misreading = value;
    }

    /// <summary>The true value at which it went flat; null while it is not flat.</summary>
    public double? WentFlatAt { get; set; }

    /// <summary>True while its unit is drained. An outlet probe then hangs in the air.</summary>
    public bool Drained { get; set; }

    public void Sense(TimeSpan span) => sensor.Advance(span, CleanedBy is { } program && (program.Rinsing || Drained) ? 0 : truth());

    public void Publish()
    {
        tag.Good = !Failed;
        if (!Stuck && !Failed)
        {
            tag.Value = sensor.Reading + Error;
        }
    }
}
