using Edge.Control.Alarms;

namespace Edge.Control.Laws;

/// <summary>What a law hands back. The loop clears it before every step.</summary>
public sealed class LawOutput(int outputs, int estimates)
{
    private readonly List<AlarmKind> _conditions = [];
    private readonly List<string> _notes = [];
    private readonly double[] _parts = new double[(int)SetpointPart.Guard];

    /// <summary>One for each output, before the supervisor's limits. One that is not finite fails the loop.</summary>
    public double[] Setpoints { get; } = new double[outputs];

    /// <summary>NaN means "not known now". An infinite one fails the loop.</summary>
    public double[] Estimates { get; } = new double[estimates];

    /// <summary>The part of the first setpoint that comes from the load and the bias.</summary>
    public double Feedforward
    {
        get => this[SetpointPart.Feedforward];
        set => this[SetpointPart.Feedforward] = value;
    }

    /// <summary>The part of the first setpoint that comes from the measured error.</summary>
    public double Feedback
    {
        get => this[SetpointPart.Feedback];
        set => this[SetpointPart.Feedback] = value;
    }

    /// <summary>Counts the models that control has adopted. 0 is the one that the loop was configured with.</summary>
    public int ModelVersion { get; set; }

    /// <summary>Why the law runs on a fallback of its own, as a constant sentence; null when it does not.</summary>
    public string? Fallback { get; set; }

    public IReadOnlyList<AlarmKind> Conditions => _conditions;

    public IReadOnlyList<string> Notes => _notes;

    /// <summary>A part of the first setpoint; NaN where the law has no such part now. The others add up to that setpoint.</summary>
    internal double this[SetpointPart part]
    {
        get => _parts[(int)part];
        set => _parts[(int)part] = value;
    }

    /// <summary>Call at every step while the condition stands. The loop applies the delays.</summary>
    public void Raise(AlarmKind condition) => _conditions.Add(condition);

    /// <summary>Records a rare event, such as a model being adopted.</summary>
    public void Note(string message) => _notes.Add(message);

    public void Clear()
    {
        Array.Fill(Setpoints, double.NaN);
        Array.Fill(Estimates, double.NaN);
        Array.Fill(_parts, double.NaN);
        (ModelVersion, Fallback) = (0, null);
        _conditions.Clear();
        _notes.Clear();
    }
}
