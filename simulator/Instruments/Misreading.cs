namespace Edge.Simulator.Instruments;

/// <summary>How a faulty instrument senses: gain × truth + offset. Its noise, its range and its Good status stay as they were.</summary>
internal readonly record struct Misreading(double Gain, double Offset)
{
    public static Misreading None => new(1, 0);

    public static Misreading Dead => RestingAt(0);

    /// <summary>So far beyond any range that no noise brings it back.</summary>
    public static Misreading ToppedOut => RestingAt(1e12);

    public static Misreading RestingAt(double level) => new(0, level);

    public double Of(double truth) => Gain * truth + Offset;

    /// <summary>With a second fault on top of this one.</summary>
    public Misreading Then(Misreading next) => new(next.Gain * Gain, next.Of(Offset));
}
