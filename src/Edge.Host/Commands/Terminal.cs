using System.Text.Json;
using System.Text.Json.Serialization;

namespace Edge.Host.Commands;

/// <summary>Where a command speaks. With --json, standard output carries one object and nothing else.</summary>
internal sealed class Terminal(TextWriter output, TextWriter error, bool json)
{
    /// <summary>camelCase fields, enumerations as text, and null for a number that is not finite.</summary>
    public static JsonSerializerOptions JsonFormat { get; } = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter(), new FiniteOrNull() },
    };

    public bool Json => json;

    /// <summary>The answer, for people.</summary>
    public TextWriter Text => json ? error : output;

    /// <summary>Warnings and progress.</summary>
    public TextWriter Error => error;

    /// <summary>The answer, for scripts. Prints nothing without --json.</summary>
    public void Result(object result)
    {
        if (json)
        {
            output.WriteLine(JsonSerializer.Serialize(result, JsonFormat));
        }
    }

    private sealed class FiniteOrNull : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.Null ? double.NaN : reader.GetDouble();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
