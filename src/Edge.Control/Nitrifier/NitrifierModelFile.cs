using System.Text.Json;
using System.Text.Json.Nodes;

namespace Edge.Control.Nitrifier;

/// <summary>What <c>edge identify lpv --out</c> saves, and a loop's <c>Model</c> key names.</summary>
public sealed record NitrifierModelFile
{
    private const string ThisFormat = "edge-lpv";
    private const int ThisVersion = 1;

    private static readonly JsonSerializerOptions Json = new(JsonSerializerDefaults.Web) { WriteIndented = true, NewLine = "\n" };

    public string Format { get; } = ThisFormat;

    public int Version { get; } = ThisVersion;

    public required bool FitForControl { get; init; }

    public string? Verdict { get; init; }

    public string? Reason { get; init; }

    public required NitrifierModel Model { get; init; }

    /// <exception cref="InvalidDataException">The message goes on from the name of the key that names the file.</exception>
    public static NitrifierModelFile Parse(string text)
    {
        const string Remedy = "Name a file that edge identify lpv --out has saved.";
        try
        {
            if (JsonNode.Parse(text) is not JsonObject root || root["format"]?.ToString() != ThisFormat || root["version"]?.GetValue<int>() is not (>= 1 and var version))
            {
                throw new InvalidDataException($"is no LPV model. {Remedy}");
            }

            return version > ThisVersion
                ? throw new InvalidDataException($"is a model of version {version}, and this release reads up to {ThisVersion}. Update Edge, or identify the model again.")
                : root.Deserialize<NitrifierModelFile>(Json) is { Model: not null } file ? file : throw new InvalidDataException($"holds no model. {Remedy}");
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException or FormatException or ArgumentException)
        {
            throw new InvalidDataException($"cannot be read ({error.Message.TrimEnd('.')}). {Remedy}", error);
        }
    }

    public string ToJson() => JsonSerializer.Serialize(this, Json);
}
