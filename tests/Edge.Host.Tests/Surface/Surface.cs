using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Host.Commands;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Surface;

/// <summary>What a script can rely on, a line for each name, as the program itself shows it.</summary>
internal static class Surface
{
    public static IEnumerable<string> Flags() => Flags(CommandLine.Root(), "edge");

    public static IEnumerable<string> Keys()
    {
        var schema = JsonNode.Parse(ConfigurationSchema.Text());
        return Keys(schema, schema["properties"]["Edge"], "Edge").Distinct();
    }

    public static async Task<List<string>> AnswersAsync()
    {
        using var folder = new ScratchFolder();
        await using var plc = new MockPlc();
        var (data, csv, plant) = (folder.File("demo"), folder.File("out.csv"), folder.Write("plant.json", plc.Configuration(more: "\"Dashboard\": { \"Url\": \"http://127.0.0.1:0\" }")));
        var (steps, observed) = (Repository.Reference("hammerstein-identification.csv"), Repository.Reference("observer-run.csv"));
        (string Command, string[] Arguments)[] calls =
        [
            ("demo", ["--config", Repository.Reference("formats/service-1/appsettings.json"), "--days", "0.02", "--speed", "max", "--no-dashboard", "--data", data]),
            ("replay --journal", ["--data", data, "--loop", "postdn"]),
            ("replay", [observed, "--config", Repository.File("examples/multi-observer.json"), "--loop", "reactor", "--out", csv]),
            ("simulate", ["--port", "0", "--security", "None", "--days", "0.002", "--speed", "100000", "--data", folder.File("simulator")]),
            ("init", ["--config", folder.File("new.json")]),
            ("browse", ["main", "--config", plant]),
            ("check", ["--config", plant]),
            ("certificates list", ["--config", plant]),
            ("inspect", [steps]),
            ("forecast", [steps, "--output", "nh4", "--out", csv]),
            ("identify hammerstein", [steps, "--input", "do_setpoint", "--output", "nh4", "--method", "oe", "--delay", "180"]),
            ("identify lpv", [Repository.File("examples/nitrifier-step-test.csv"), "--method", "rpm"]),
            ("evaluate bsm1", ["--strategy", "default-pi"]),
            ("evaluate postdn", ["--strategy", "pi", "--target", "0.8"]),
            ("tune methanol", ["--area", "100", "--depth", "2.1", "--min-flow", "250", "--max-flow", "500"]),
        ];
        var lines = new List<string>();
        foreach (var (command, arguments) in calls)
        {
            lines.AddRange(Fields(await Cli.Result([.. command.Split(' '), .. arguments]), $"edge {command} --json: "));
        }

        foreach (var loop in new[] { "aeration", "postdn", "nitrifier", "biomass" })
        {
            lines.AddRange(Fields(await Cli.Result("export", "--data", data, "--loop", loop, "--out", csv), "edge export --json: "));
            lines.AddRange(File.ReadLines(csv).First().Split(',').Select(column => $"column of {loop}: {column}"));
        }

        await using var host = await plc.Clock.StartAsync(EdgeConfiguration.Load(plant, connects: true));
        await plc.Gets("Heartbeat", 5);
        await host.Service.Journal.FlushAsync();
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false }) { BaseAddress = new Uri(host.DashboardAddress) };
        foreach (var route in new[] { "healthz", "readyz", "api/overview", "api/loop?loop=postdn", "api/trend?loop=postdn&column=WaterFlow&hours=1", "api/events?hours=1", "api/totals?hours=1" })
        {
            lines.AddRange(Fields(JsonDocument.Parse(await http.GetStringAsync(route)).RootElement, $"GET /{route.Split('?')[0]}: "));
        }

        return [.. lines.Distinct()];
    }

    private static IEnumerable<string> Flags(Command command, string path) =>
    [
        path,
        .. command.Options.SelectMany(option => option.Aliases.Prepend(option.Name)).Select(name => $"{path} {name}"),
        .. command.Subcommands.SelectMany(below => Flags(below, $"{path} {below.Name}")),
    ];

    private static IEnumerable<string> Fields(JsonElement value, string path) => value.ValueKind switch
    {
        JsonValueKind.Object => value.EnumerateObject().SelectMany(field => Fields(field.Value, $"{path}.{field.Name}").Prepend($"{path}.{field.Name}")),
        JsonValueKind.Array => value.EnumerateArray().SelectMany(item => Fields(item, $"{path}[]")),
        _ => [],
    };

    private static IEnumerable<string> Keys(JsonNode schema, JsonNode node, string path) => node is not JsonObject part ? [] : part.SelectMany(word => word.Key switch
    {
        "$ref" => Keys(schema, schema["definitions"][((string)word.Value).Split('/')[^1]], path),
        "properties" => word.Value.AsObject().SelectMany(key => Keys(schema, key.Value, $"{path}:{key.Key}").Prepend($"{path}:{key.Key}")),
        "additionalProperties" or "items" => Keys(schema, word.Value, $"{path}:*"),
        "allOf" or "anyOf" or "oneOf" => word.Value.AsArray().SelectMany(choice => Keys(schema, choice, path)),
        "then" => Keys(schema, word.Value, path),
        "enum" => word.Value.AsArray().Select(value => $"{path} = {value}"),
        _ => [],
    });
}
