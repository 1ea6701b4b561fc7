using System.Buffers.Binary;
using System.Globalization;
using System.Text.Json.Nodes;

namespace Edge.Estimators.State;

/// <summary>
/// Carries named fields to or from JSON. A name that a saved state lacks keeps its constructed value, so a later
/// release can add fields and still open what an earlier one stored.
/// </summary>
public sealed class StateArchive
{
    private readonly JsonObject _fields;

    // Null while saving, and while restoring under the configuration that saved.
    private readonly Carryover? _carryover;

    private StateArchive(JsonObject fields, bool restoring, Carryover? carryover = null) => (_fields, IsRestoring, _carryover) = (fields, restoring, carryover);

    /// <summary>True while fields are being overwritten: the moment to rebuild what is derived from them.</summary>
    public bool IsRestoring { get; }

    public static JsonObject Save(IPersistent source)
    {
        var fields = new JsonObject();
        source.Persist(new StateArchive(fields, restoring: false));
        return fields;
    }

    /// <exception cref="InvalidDataException">A field has the wrong kind or length. The target is then half restored: discard it.</exception>
    public static void Restore(IPersistent target, JsonObject fields) => Restore(target, fields, carryover: null);

    internal static void Restore(IPersistent target, JsonObject fields, Carryover? carryover)
    {
        try
        {
            target.Persist(new StateArchive(fields, restoring: true, carryover));
        }
        catch (Exception error) when (error is FormatException or InvalidOperationException or OverflowException or InvalidDataException)
        {
            carryover?.Blame(fields, error.Message);
            throw new InvalidDataException(error.Message, error);
        }
    }

    public void Value(string name, ref double value)
    {
        // JSON has no NaN or infinity, so those travel as text.
        if (!IsRestoring)
        {
            _fields[name] = double.IsFinite(value) ? JsonValue.Create(value) : JsonValue.Create(value.ToString(CultureInfo.InvariantCulture));
        }
        else if (_fields[name] is { } node)
        {
            value = node.AsValue().TryGetValue(out string? text) ? double.Parse(text, CultureInfo.InvariantCulture) : node.GetValue<double>();
        }
    }

    public void Value(string name, ref long value) => Plain(name, ref value);

    public void Value(string name, ref int value) => Plain(name, ref value);

    public void Value(string name, ref bool value) => Plain(name, ref value);

    public void Value(string name, ref string value) => Plain(name, ref value);

    public void Value(string name, ref TimeSpan value)
    {
        var ticks = value.Ticks;
        Plain(name, ref ticks);
        value = TimeSpan.FromTicks(ticks);
    }

    public void Choice<T>(string name, ref T value)
        where T : struct, Enum
    {
        var text = value.ToString();
        Plain(name, ref text);
        value = Enum.TryParse(text, out T parsed) ? parsed : throw new InvalidDataException($"{name} is '{text}', which is no {typeof(T).Name}.");
    }

    /// <summary>An array of fixed length, stored as base64 of little-endian doubles.</summary>
    public void Values(string name, Span<double> values)
    {
        if (!IsRestoring)
        {
            var bytes = new byte[values.Length * sizeof(double)];
            for (var i = 0; i < values.Length; i++)
            {
                BinaryPrimitives.WriteDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)), values[i]);
            }

            _fields[name] = Convert.ToBase64String(bytes);
        }
        else if (_fields[name] is { } node)
        {
            var bytes = Convert.FromBase64String(node.GetValue<string>());
            if (bytes.Length != values.Length * sizeof(double))
            {
                throw new InvalidDataException($"{name} holds {bytes.Length / sizeof(double)} numbers, not {values.Length}.");
            }

            for (var i = 0; i < values.Length; i++)
            {
                values[i] = BinaryPrimitives.ReadDoubleLittleEndian(bytes.AsSpan(i * sizeof(double)));
            }
        }
    }

    public void Part(string name, IPersistent? part)
    {
        if (part is null)
        {
            return;
        }

        if (!IsRestoring)
        {
            _fields[name] = Save(part);
        }
        else if (_fields[name] is { } node)
        {
            Restore(part, node.AsObject(), _carryover);
        }
    }

    /// <summary>A part that means nothing once one of the keys that it rests on has changed. It then stays as it was constructed.</summary>
    /// <param name="name">Its name in the archive.</param>
    /// <param name="part">Null when this configuration has none.</param>
    /// <param name="what">For the log: "the bed's model".</param>
    /// <param name="restsOn">Keys below the loop, as <see cref="Carryover.Changed"/> has them. One that others stand under counts for them all.</param>
    /// <returns>False when the part starts afresh, for whoever keeps fields beside it.</returns>
    internal bool Learned(string name, IPersistent? part, string what, params ReadOnlySpan<string> restsOn)
    {
        var kept = part is null || _carryover is null || (_fields[name] is { } node && _carryover.Keeps(node, what, restsOn));
        Part(name, kept ? part : null);
        return kept;
    }

    /// <summary>Whether the state is being restored under a configuration in which one of these keys has changed; with none, any key.</summary>
    internal bool HasChanged(params ReadOnlySpan<string> keys) =>
        _carryover is not null && (keys.IsEmpty ? _carryover.Changed.Count > 0 : _carryover.FindChanged(keys) is not null);

    private void Plain<T>(string name, ref T value)
    {
        if (!IsRestoring)
        {
            _fields[name] = JsonValue.Create(value);
        }
        else if (_fields[name] is { } node)
        {
            value = node.GetValue<T>();
        }
    }
}
