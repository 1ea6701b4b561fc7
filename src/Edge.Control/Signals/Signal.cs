namespace Edge.Control.Signals;

/// <summary>An input as a law sees it: checked, and in its role's unit.</summary>
/// <param name="Value">The reading; a feedforward input's last good value while it is unusable; otherwise NaN.</param>
/// <param name="IsMeasured">True when the value is this sample's own usable reading. Only then may anything learn from it.</param>
public readonly record struct Signal(double Value, bool IsMeasured)
{
    public static Signal None => new(double.NaN, false);

    public bool HasValue => !double.IsNaN(Value);

    public static Signal Measured(double value) => new(value, true);
}
