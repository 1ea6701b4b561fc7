using System.ComponentModel;
using System.Reflection;
using System.Text.Json;
using Edge.Control.Aeration;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Opc.Security;
using Edge.Service.Configuration;

namespace Edge.Host.Commissioning;

/// <summary>The annotated file that <c>edge init</c> writes. Every line ends in a comma, so that any can be commented in or out.</summary>
internal static class ConfigurationTemplate
{
    private static readonly (string Key, string Value)[] LaneExamples =
    [
        (nameof(AerationTuning.ReturnFlow), "750"), (nameof(AerationTuning.RecycleFlow), "1500"), (nameof(AerationTuning.DailyLimit), "5"), (nameof(AerationTuning.PeakLimit), "10"),
        (nameof(AerationTuning.Tariff), $"[{string.Join(", ", Enumerable.Repeat(1, 24))}]"),
    ];

    public static string For(IEnumerable<LoopType> types, string endpoint, SecurityPolicy security, string? user) =>
        Whole(types, "Replace each REPLACE node with one from `edge browse`", $$"""
            "Endpoint": {{JsonSerializer.Serialize(endpoint)}},
            // One of {{string.Join(", ", Enum.GetNames<SecurityPolicy>())}}.
            "Security": "{{security}}",
            // Set the password in the environment, as Edge__Plcs__main__Password.
            {{(user is null ? "// " : "")}}"UserName": {{JsonSerializer.Serialize(user ?? "edge")}},
            """);

    public static string ForModbus(IEnumerable<LoopType> types, string endpoint) =>
        ModbusTemplate.WithRegisters(Whole(types, ModbusTemplate.Advice, ModbusTemplate.Plc(endpoint)));

    private static string Whole(IEnumerable<LoopType> types, string advice, string plc) => $$"""
        // Edge's configuration: JSON with comments. {{advice}}, then run `edge check`.
        {
          "$schema": "./{{ConfigurationSchema.FileName}}",
          "Edge": {
            // The journal, the saved state and the certificates. Relative to this file.
            "DataDirectory": "data",
            "Dashboard": { "Url": "http://127.0.0.1:5080" },
            // Optional. Set the token in the environment, as Edge__Influx__Token.
            // "Influx": { "Url": "http://127.0.0.1:8086", "Organization": "plant", "Bucket": "edge" },
            "Plcs": {
              "main": {
                {{plc.Replace("\n", "\n        ", StringComparison.Ordinal)}}
                // A counter that the PLC's program increments. Without it, a PLC in STOP looks like a quiet plant.
                // "Running": {{Node("Running")}},
              },
            },
            "Loops": {
        {{string.Join('\n', types.SelectMany(Loop).Select(line => $"      {line}".TrimEnd()))}}
            },
          },
        }

        """;

    private static string Node(string name) => $"\"nsu=urn:REPLACE;s={name}\"";

    private static IEnumerable<string> Loop(LoopType type) =>
    [
        $"\"{type.Name.ToLowerInvariant()}\": {{",
        $"  \"Type\": \"{type.Name}\",",
        "  // Shadow computes and records, and writes nothing at all. Change it to Active when you trust what it proposes.",
        "  \"Mode\": \"Shadow\",",
        "  \"SamplePeriod\": \"00:01:00\",",
        .. type.Controlled is { } role ? [$"  // The wanted {role}, in mg N/L.", $"  \"Target\": {(double.IsNaN(type.DefaultTarget) ? 2 : type.DefaultTarget)},"] : Array.Empty<string>(),
        "  // Add each probe's own \"Min\" and \"Max\". Those that are commented out are optional.",
        "  \"Inputs\": {",
        .. type.Inputs.SelectMany(Input),
        "  },",
        .. type.OutputKind is { Rests: true } ? OutputInTurns() : type.Output is { } quantity ? Output(quantity) : ["  // An Active loop writes these for the SCADA screens.", $"  // \"Estimates\": {{ \"Biomass\": {Node("Biomass")} }},"],
        .. type.HasZones ? Zones() : [],
        "  \"Tuning\": {",
        .. type.CreateTuning() is AerationTuning ? Lane() : ["    // The defaults. Take the comment marks off a key to change it."],
        .. Tuning(type.CreateTuning()),
        "  },",
        "},",
    ];

    private static IEnumerable<string> Input(InputSpec input)
    {
        var units = PlantUnits.Names(LoopRules.QuantityOf(input.Role));
        return [$"    // Units: {string.Join(", ", units)}.{(input.Instead is null ? "" : $" Without it, give {input.Instead}.")}", $"    {(input.Required ? "" : "// ")}\"{input.Role}\": {{ \"Node\": {Node($"{input.Role}")}, \"Unit\": \"{units[0]}\" }},"];
    }

    private static IEnumerable<string> Output(Quantity quantity) =>
    [
        "  // A model from `edge identify --out`.",
        "  // \"Model\": \"model.json\",",
        $"  // An Active loop needs Output, Permit, Applied and Heartbeat. Set the limits to your plant's. Units: {string.Join(", ", PlantUnits.Names(quantity))}.",
        $"  // \"Output\": {{ \"Node\": {Node("Remote")}, \"Unit\": \"{PlantUnits.Names(quantity)[0]}\", " + quantity switch
        {
            Quantity.Concentration => "\"Min\": 0.5, \"Max\": 3, \"MaxChangePerMinute\": 0.2 },",
            Quantity.AirFlow => "\"Min\": 1000, \"Max\": 4500, \"MaxChangePerMinute\": 200 },",
            _ => "\"Min\": 0, \"Max\": 120, \"MaxChangePerMinute\": 6 },",
        },
        .. Handshake(without: null),
    ];

    private static IEnumerable<string> OutputInTurns() =>
    [
        "  // An Active loop needs Output, Permit, Applied and Heartbeat. The Output is a DO setpoint in mg/L: 0 for a rest, or else Min to Max.",
        $"  // \"Output\": {{ \"Node\": {Node("Remote")}, \"Min\": 0.8, \"Max\": 2.5, \"MaxChangePerMinute\": 0.2 }},",
        "  // For a fixed-speed blower, name a Boolean tag as the Output's Node, and leave its other keys out. Applied may be a Boolean too.",
        .. Handshake(without: nameof(HandshakeOptions.Wash)),
    ];

    private static IEnumerable<string> Handshake(string? without) =>
    [
        "  \"Handshake\": {",
        .. ConfigurationKey.Of(typeof(HandshakeOptions)).Where(key => key.PropertyType == typeof(string) && key.Name != without)
            .Select(key => Commented(key, Node(key.Name))),
        "  },",
    ];

    private static IEnumerable<string> Zones() =>
    [
        "  // Further zones, each with a DO setpoint of its own. With Tanks, one whose Min is 0 is a swing zone.",
        $"  // \"Zones\": {{ \"Middle\": {{ \"Node\": {Node("Middle.Remote")}, \"Applied\": {Node("Middle.Applied")} }} }},",
    ];

    private static IEnumerable<string> Lane() =>
    [
        "    // FILL IN Tanks from the drawings, and switch on WaterFlow, Output and any Zones above. The loop then plans its air, and needs no gain.",
        "    // In the order of flow. Volume is in m³. Zone is Output or a name under Zones; a tank without one has no air. Probe marks that of AmmoniumOut.",
        """    // "Tanks": [ { "Volume": 2000 }, { "Volume": 2000, "Zone": "Middle" }, { "Volume": 2000, "Zone": "Output", "Probe": true } ],""",
        .. LaneExamples.Select(example => Commented(typeof(AerationTuning).GetProperty(example.Key)!, example.Value)),
        "",
        "    // The cascade's defaults. It controls a loop without Tanks, and any other until its model has earned trust.",
    ];

    private static IEnumerable<string> Tuning(object defaults) => ConfigurationKey.Of(defaults.GetType())
        .Where(key => defaults is not AerationTuning || !LaneExamples.Any(example => example.Key == key.Name))
        .Where(key => Scalars.Is(Nullable.GetUnderlyingType(key.PropertyType) ?? key.PropertyType))
        .Select(key => Commented(key, ConfigurationSchema.Spell(ConfigurationKey.DefaultOf(key, defaults))?.ToJsonString() ?? "null"));

    private static string Commented(PropertyInfo key, string value) =>
        $"    // \"{key.Name}\": {value},  // {key.GetCustomAttribute<DescriptionAttribute>()?.Description}";
}
