using Edge.Control.Signals;

namespace Edge.Control.Laws;

/// <summary>Something that a loop uses up, and one way to meter it. Reports, trials and the dashboard's totals go by it.</summary>
/// <param name="Name">As it stands in a sentence: less air.</param>
/// <param name="Unit">Of an amount. In the program's own units, the meter reads this much an hour.</param>
/// <param name="Meter">The input that measures it. Null where the setpoint that the PLC applies stands for one.</param>
internal sealed record Resource(string Name, string Unit, Role? Meter)
{
    public static Resource Electricity { get; } = new("electricity", "kWh", Role.Power) { ExamplePrice = 0.2 };

    public static Resource Air { get; } = new("air", "Nm³", Role.AirFlow)
    {
        Total = "Air",
        ExamplePrice = 0.005,
        Caveat = "Air is measured, which is not quite power: a blower's efficiency changes with its load.",
    };

    public static Resource Carbon { get; } = new("carbon", "kg", Role.Dose) { Total = "Methanol", ExamplePrice = 0.5 };

    public static Resource CarbonAsApplied { get; } = Carbon with
    {
        Meter = null,
        Caveat = "The dose is the setpoint that the PLC applied, since no meter reads the pump.",
    };

    /// <summary>For a loop whose applied setpoint is 0 while the air rests.</summary>
    public static Resource BlowerHours { get; } = new("blower time", "h", null)
    {
        CountsHours = true,
        Total = "Blower time",
        ExamplePrice = 5,
        Caveat = "Only the blower's hours are counted. They leave out how hard it ran, so they are not its electricity.",
    };

    /// <summary>Whether the amount is the time for which the meter read above zero.</summary>
    public bool CountsHours { get; init; }

    /// <summary>Its name among the dashboard's totals; null for one that they leave out.</summary>
    public string? Total { get; init; }

    /// <summary>A round price of one unit, in euros, for the demo's trial.</summary>
    public double ExamplePrice { get; init; }

    /// <summary>What a trial's report must say of this way to meter; null if nothing.</summary>
    public string? Caveat { get; init; }

    /// <summary>The key of the loop that names the meter's tag.</summary>
    public string Key => Meter is { } role ? $"Inputs:{role}" : "Handshake:Applied";

    /// <summary>The amount used in an hour at this reading of the meter, which is in the program's own unit. NaN stays NaN.</summary>
    public double PerHour(double reading) => CountsHours && reading > 0 ? 1 : reading;
}
