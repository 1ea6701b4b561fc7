using Edge.Control.Signals;

namespace Edge.Control.Laws;

/// <summary>Who decides the setpoint in this sample.</summary>
public enum Authority
{
    /// <summary>Edge writes nothing. The law says what it would ask for, and must not wind up because nobody follows.</summary>
    Shadow,

    /// <summary>The PLC controls and may hand over at any sample. The law aligns its memory so that it would go on from Applied.</summary>
    Tracking,

    /// <summary>The law's setpoint goes to the PLC, within the limits.</summary>
    Controlling,
}

/// <summary>All that a law may know in one sample. Setpoints are in the internal unit of the loop's output.</summary>
public sealed class LawInput(int outputs = 1)
{
    private readonly Signal[] _signals = [.. Enum.GetValues<Role>().Select(_ => Signal.None)];

    /// <summary>Plant time since the law's previous step; one sample period at the first.</summary>
    public TimeSpan Elapsed { get; set; }

    /// <summary>Plant time since the loop first ran, stops included. It never steps, and its phase in the day is arbitrary.</summary>
    public TimeSpan Clock { get; set; }

    /// <summary>By the plant's wall clock, for what goes by it, such as a tariff. It can step.</summary>
    internal TimeSpan TimeOfDay { get; set; }

    /// <summary>False during a trial's blocks of the plant's own control, which count towards no mean of the law's.</summary>
    internal bool OwnTurn { get; set; } = true;

    /// <summary>For air that goes on and off: the least share of the time for which the guard wants it on.</summary>
    internal double LeastShare { get; set; }

    public Authority Authority { get; set; }

    /// <summary>A probe is being cleaned: feedback and learning freeze, and feedback probes give no signal.</summary>
    public bool Hold { get; set; }

    /// <summary>The filter is being washed: the setpoint is frozen whatever the law says, and no signal is measured.</summary>
    public bool Wash { get; set; }

    /// <summary>False when the PLC has accepted setpoints but applies something else: integrate no further.</summary>
    public bool Followed { get; set; } = true;

    /// <summary>mg N/L. It can move between samples.</summary>
    public double Target { get; set; }

    /// <summary>
    /// The setpoint that the PLC really used over the interval that just ended, for each output; NaN when no tag tells.
    /// During a wash and at the first sample after it, it is the setpoint from before the wash.
    /// </summary>
    public double[] Applied { get; } = [.. Enumerable.Repeat(double.NaN, outputs)];

    /// <summary>For each output, what its zone's own DO probe has measured in this sample, mg/L; else NaN.</summary>
    internal double[] ZoneOxygen { get; } = [.. Enumerable.Repeat(double.NaN, outputs)];

    /// <summary>The lowest setpoint that can be written in this sample, range and rate limit together. For anti-windup.</summary>
    public double[] Low { get; } = new double[outputs];

    /// <summary>The highest setpoint that can be written in this sample.</summary>
    public double[] High { get; } = [.. Enumerable.Repeat(double.PositiveInfinity, outputs)];

    public Signal this[Role role]
    {
        get => _signals[(int)role];
        set => _signals[(int)role] = value;
    }
}
