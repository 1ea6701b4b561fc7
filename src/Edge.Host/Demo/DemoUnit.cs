namespace Edge.Host.Demo;

/// <summary>A process unit of the simulator that Edge can control, in a newcomer's words.</summary>
/// <param name="Name">The folder of its tags.</param>
/// <param name="Title">What it is.</param>
/// <param name="Spent">What control uses up.</param>
/// <param name="Meter">The tag that measures that.</param>
/// <param name="Rival">The PLC's own control.</param>
/// <param name="Outlets">The tags of its outlet, first the one that has the target.</param>
internal sealed record DemoUnit(string Name, string Title, string Spent, string Meter, string Rival, string[] Outlets)
{
    public static IReadOnlyList<DemoUnit> All { get; } =
    [
        new("Aeration", "Aeration lane", "air", "AirFlow", "fixed DO of 2 mg/L", ["AmmoniumOut"]),
        new("Denitrifier", "Denitrifying filter", "methanol", "Dose", "generous ratio to the nitrate load", ["NitriteOut", "NitrateOut"]),
        new("Nitrifier", "Nitrifying filter", "air", "AirFlow", "fixed air flow", ["AmmoniumOut"]),
        new("Ditch", "Oxidation ditch", "power", "Power", "timer", ["AmmoniumOut", "NitrateOut"]),
    ];
}
