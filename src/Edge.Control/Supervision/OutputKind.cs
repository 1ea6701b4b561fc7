using Edge.Control.Signals;

namespace Edge.Control.Supervision;

/// <summary>What bounds one setpoint, in its tag's unit.</summary>
/// <param name="Min">The lowest setpoint.</param>
/// <param name="Max">The highest.</param>
/// <param name="Step">The largest change in one sample.</param>
/// <param name="Lead">How far the setpoint may run ahead of what the PLC applies.</param>
/// <param name="Tolerance">How far Applied may differ from the setpoint and still follow it.</param>
internal readonly record struct OutputLimits(double Min, double Max, double Step, double Lead, double Tolerance);

/// <summary>The setpoints that may be written in one sample.</summary>
internal readonly record struct Window(double Low, double High)
{
    public Window Within(double low, double high) => new(Math.Clamp(Low, low, high), Math.Clamp(High, low, high));
}

/// <summary>What a setpoint moves. The kind owns the rules for its range, its rate and whether the PLC follows it.</summary>
internal class OutputKind(Quantity quantity)
{
    /// <summary>A zone's DO.</summary>
    public static OutputKind Oxygen { get; } = new(Quantity.Concentration);

    /// <summary>A lane's internal recycle.</summary>
    public static OutputKind Recycle { get; } = new(Quantity.WaterFlow);

    /// <summary>A filter's carbon.</summary>
    public static OutputKind Dose { get; } = new(Quantity.Methanol);

    /// <summary>A filter's air flow.</summary>
    public static OutputKind Air { get; } = new(Quantity.AirFlow);

    /// <summary>The DO of a tank that is aerated in turns.</summary>
    public static OutputKind OxygenOrRest { get; } = new OxygenOrRest();

    /// <summary>The air of such a tank, where it is only switched.</summary>
    public static OutputKind Switch { get; } = new AirSwitch();

    public Quantity Quantity => quantity;

    /// <summary>Whether 0 is a setpoint of its own, which means that the air rests.</summary>
    public virtual bool Rests => false;

    /// <summary>The form of this kind that an output with these keys has.</summary>
    public virtual OutputKind For(OutputOptions options) => this;

    /// <summary>The keys, with those filled in that the kind implies.</summary>
    public virtual OutputOptions Complete(OutputOptions options) => options;

    /// <summary>What is wrong with an output's range.</summary>
    public virtual IEnumerable<KeyProblem> Problems(OutputOptions options)
    {
        if (!(options.Max > options.Min))
        {
            var found = options.Max is { } max ? $"is {max}, which is not above Min ({options.Min})" : "is missing";
            var unit = options.Unit ?? PlantUnits.Names(quantity)[0];
            yield return new("Max", $"{found}. Set it to the highest setpoint that Edge may ask for, in {unit}.");
        }
    }

    /// <summary>The setpoint that a reading of Applied stands for.</summary>
    /// <param name="limits">Of this output.</param>
    /// <param name="applied">The reading, or NaN.</param>
    /// <param name="setpoint">Edge's own, while that stands in the PLC; else NaN.</param>
    public virtual double Read(in OutputLimits limits, double applied, double setpoint) => applied;

    /// <summary>Whether Edge can go on from this setpoint of the PLC's. The margin forgives a limit that has been through a 32-bit tag.</summary>
    public virtual bool Admits(in OutputLimits limits, double applied)
    {
        var margin = 1e-6 * limits.Max;
        return applied >= limits.Min - margin && applied <= limits.Max + margin;
    }

    /// <summary>Three limits act, each stronger than the one before: near Applied, within the rate, within the range.</summary>
    /// <param name="limits">Of this output.</param>
    /// <param name="from">The setpoint to move on from; NaN when there is none.</param>
    /// <param name="applied">What the PLC applies; NaN when that does not bind.</param>
    public virtual Window Open(in OutputLimits limits, double from, double applied)
    {
        var window = double.IsNaN(applied) ? new Window(limits.Min, limits.Max) : new Window(applied - limits.Lead, applied + limits.Lead);
        if (!double.IsNaN(from))
        {
            window = window.Within(from - limits.Step, from + limits.Step);
        }

        return window.Within(limits.Min, limits.Max);
    }

    /// <summary>The nearest setpoint to the wanted one that may be written, and what kept it from being that.</summary>
    public virtual (double Setpoint, Limit Limit) Fit(in OutputLimits limits, Window window, double from, double wanted)
    {
        var setpoint = Math.Clamp(wanted, window.Low, window.High);
        var limit = setpoint == wanted ? Limit.None
            : setpoint == limits.Min && wanted < limits.Min ? Limit.Min
            : setpoint == limits.Max && wanted > limits.Max ? Limit.Max
            : setpoint == from + (Math.Sign(wanted - setpoint) * limits.Step) ? Limit.Rate
            : Limit.Applied;
        return (setpoint, limit);
    }

    /// <summary>Whether the PLC applies something other than the setpoint that it accepted.</summary>
    public virtual bool Lags(in OutputLimits limits, double applied, double setpoint) => Math.Abs(applied - setpoint) > limits.Tolerance;
}
