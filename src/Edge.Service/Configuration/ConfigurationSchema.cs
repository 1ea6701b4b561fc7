using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using System.Reflection;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Tags;

namespace Edge.Service.Configuration;

/// <summary>The JSON schema of the configuration, made from the same classes that the binder fills.</summary>
internal static class ConfigurationSchema
{
    public const string FileName = "edge.schema.json";

    private static readonly JsonSerializerOptions Format = new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static string Text()
    {
        var definitions = new JsonObject();
        var schema = new JsonObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "Edge's configuration",
            ["allowComments"] = true,
            ["allowTrailingCommas"] = true,
            ["type"] = "object",
            ["additionalProperties"] = false,
            ["properties"] = new JsonObject
            {
                ["$schema"] = new JsonObject { ["type"] = "string" },
                ["Logging"] = new JsonObject { ["type"] = "object", ["description"] = "Standard .NET logging settings." },
                ["Edge"] = Describe(typeof(EdgeOptions), definitions),
            },
            ["definitions"] = definitions,
        };
        var loop = definitions[nameof(LoopOptions)]!;
        loop["properties"]![nameof(LoopOptions.Type)]!["enum"] = Texts(LoopTypes.All.Select(type => type.Name));
        loop["allOf"] = new JsonArray([.. LoopTypes.All.Select(type => ForType(type, definitions))]);
        return schema.ToJsonString(Format) + "\n";
    }

    /// <summary>A default as a configuration file would spell it; null for one that is not set.</summary>
    public static JsonNode? Spell(object? value) => value switch
    {
        Enum or TimeSpan => value.ToString(),
        double number when !double.IsFinite(number) => null,
        _ => value is not null && Scalars.Is(value.GetType()) ? JsonSerializer.SerializeToNode(value) : null,
    };

    private static JsonArray Texts(IEnumerable<string> texts) => [.. texts.Select(text => (JsonNode)text)];

    private static JsonObject Keys(params IEnumerable<(string Name, JsonNode Schema)> keys) =>
        new() { ["properties"] = new JsonObject(keys.Select(key => KeyValuePair.Create<string, JsonNode?>(key.Name, key.Schema))) };

    /// <summary>A type narrows the inputs, suggests their units, and brings its own tuning.</summary>
    private static JsonObject ForType(LoopType type, JsonObject definitions)
    {
        static JsonObject Units(Quantity quantity) => Keys((nameof(InputOptions.Unit), new JsonObject { ["examples"] = Texts(PlantUnits.Names(quantity)) }));
        var inputs = Keys(LoopRules.Roles(type).Select(role => ($"{role}", (JsonNode)Units(LoopRules.QuantityOf(role)))));
        inputs["additionalProperties"] = false;
        var condition = Keys((nameof(LoopOptions.Type), new JsonObject { ["const"] = type.Name }));
        condition["required"] = Texts([nameof(LoopOptions.Type)]);
        return new JsonObject
        {
            ["if"] = condition,
            ["then"] = Keys(
                (nameof(LoopOptions.Inputs), inputs),
                (nameof(LoopOptions.Output), type.Output is { } quantity ? Units(quantity) : false),
                (nameof(LoopOptions.Tuning), Describe(type.CreateTuning().GetType(), definitions))),
        };
    }

    private static JsonObject Describe(Type declared, JsonObject definitions, bool isTag = false) => (Nullable.GetUnderlyingType(declared) ?? declared) switch
    {
        var type when type == typeof(string) && isTag => new() { ["anyOf"] = new JsonArray(Describe(type, definitions), Section(typeof(TagOptions), definitions)) },
        var type when type == typeof(string) => new() { ["type"] = "string" },
        var type when type == typeof(bool) => new() { ["type"] = "boolean" },
        var type when type == typeof(double) => new() { ["type"] = "number" },
        var type when type == typeof(object) => new() { ["type"] = "object" },
        var type when type == typeof(TimeSpan) => new() { ["type"] = "string", ["pattern"] = Scalars.DurationSyntax },
        { IsEnum: true } type => new() { ["enum"] = Texts(Enum.GetNames(type)) },
        { IsPrimitive: true } => new() { ["type"] = "integer" },
        var type when ConfigurationKey.ElementOf(type) is { } element => new() { ["type"] = "array", ["items"] = Describe(element, definitions) },
        var type when ConfigurationKey.IsDictionary(type) => new() { ["type"] = "object", ["additionalProperties"] = Describe(type.GetGenericArguments()[1], definitions, isTag) },
        var type => Section(type, definitions),
    };

    private static JsonObject Section(Type type, JsonObject definitions)
    {
        if (!definitions.ContainsKey(type.Name))
        {
            var defaults = Activator.CreateInstance(type, nonPublic: true);
            var section = Keys(ConfigurationKey.Of(type).Select(key => (key.Name, (JsonNode)Annotate(Describe(key.PropertyType, definitions, ConfigurationKey.IsTag(key)), key, ConfigurationKey.DefaultOf(key, defaults)))));
            (section["type"], section["additionalProperties"]) = ("object", false);
            definitions[type.Name] = section;
        }

        return new() { ["$ref"] = $"#/definitions/{type.Name}" };
    }

    private static JsonObject Annotate(JsonObject schema, PropertyInfo key, object? usual)
    {
        var range = key.GetCustomAttribute<RangeAttribute>();
        (string Name, JsonNode? Value)[] notes =
        [
            ("description", key.GetCustomAttribute<DescriptionAttribute>()?.Description),
            ("default", Spell(usual)),
            (range?.MinimumIsExclusive == true ? "exclusiveMinimum" : "minimum", Scalars.IsBound(range?.Minimum) ? Spell(range!.Minimum) : null),
            (range?.MaximumIsExclusive == true ? "exclusiveMaximum" : "maximum", Scalars.IsBound(range?.Maximum) ? Spell(range!.Maximum) : null),
        ];
        foreach (var (name, value) in notes.Where(note => note.Value is not null))
        {
            schema[name] = value;
        }

        return schema;
    }
}
