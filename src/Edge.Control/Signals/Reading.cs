namespace Edge.Control.Signals;

/// <summary>A tag's value as it arrived, in the tag's own unit. A Boolean is 0 or 1.</summary>
/// <param name="Value">NaN when the tag holds no number.</param>
/// <param name="Good">Whether its status is Good.</param>
public readonly record struct Reading(double Value, bool Good = true)
{
    public static Reading Bad => new(double.NaN, false);

    public bool IsNumber => Good && double.IsFinite(Value);

    public static Reading Of(bool value) => new(value ? 1 : 0);
}
