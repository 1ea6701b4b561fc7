using System.Text.Json;

namespace Edge.Simulator.Faults;

/// <summary>A file of faults: <c>{ "version": 1, "faults": [{ "kind": "stop", "at": "2h", "for": "10m" }] }</c>.</summary>
public static class Scenario
{
    private const int Version = 1;
    private const string Example = """A scenario looks like { "version": 1, "faults": [{ "kind": "stop", "at": "2h", "for": "10m" }] }.""";

    /// <exception cref="InvalidDataException">The message names the file and says what would be right.</exception>
    public static IReadOnlyList<Fault> Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new FileNotFoundException($"There is no scenario file at {path}.", path);
        }

        try
        {
            using var document = JsonDocument.Parse(
                File.ReadAllText(path), new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true, AllowDuplicateProperties = false });
            return Read(document.RootElement);
        }
        catch (JsonException error)
        {
            var cause = error.LineNumber is { } line ? $", line {line + 1}: this is not valid JSON." : $": {error.Message}";
            throw new InvalidDataException($"{path}{cause} {Example}", error);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    private static Fault[] Read(JsonElement root)
    {
        // The version comes first, since a newer file may have keys that are unknown here.
        if (Member(root, "version") is not { ValueKind: JsonValueKind.Number } number || !number.TryGetInt32(out var version) || version < 1)
        {
            throw new InvalidDataException($"it needs a version. {Example}");
        }

        if (version > Version)
        {
            throw new InvalidDataException($"it is a version {version} scenario, and this Edge reads up to version {Version}. Upgrade Edge.");
        }

        RequireKeys(root, "version", "description", "faults");
        return Member(root, "faults") is { ValueKind: JsonValueKind.Array } faults
            ? [.. faults.EnumerateArray().Select(ReadFault)]
            : throw new InvalidDataException($"it needs a list of faults. {Example}");
    }

    private static Fault ReadFault(JsonElement entry, int index)
    {
        try
        {
            var kind = FaultKind.Parse(Text(entry, "kind") ?? throw new InvalidDataException($"it needs a kind. {Example}"));
            RequireKeys(entry, "kind", "target", "at", "for", "size");
            return new Fault(kind, Text(entry, "target"))
            {
                At = Durations.Parse(Text(entry, "at") ?? "0"),
                For = Text(entry, "for") is { } length ? Durations.Parse(length) : null,
                Size = Member(entry, "size") is not { } size ? null
                    : size.ValueKind == JsonValueKind.Number ? size.GetDouble() : throw new InvalidDataException("size must be a number, without quotes."),
            };
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"fault {index + 1}: {error.Message}", error);
        }
    }

    private static JsonElement? Member(JsonElement parent, string key) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(key, out var value) && value.ValueKind != JsonValueKind.Null ? value : null;

    private static string? Text(JsonElement parent, string key) => Member(parent, key)?.ToString();

    private static void RequireKeys(JsonElement parent, params string[] known)
    {
        if (parent.EnumerateObject().Select(member => member.Name).Except(known).FirstOrDefault() is { } unknown)
        {
            throw new InvalidDataException($"'{unknown}' is no key here. Use: {string.Join(", ", known)}.");
        }
    }
}
