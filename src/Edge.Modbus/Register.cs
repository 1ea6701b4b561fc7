using System.Diagnostics.CodeAnalysis;
using System.Globalization;

namespace Edge.Modbus;

/// <summary>Where one value lies in a device, as in input:10:float32 or coil:5.</summary>
/// <param name="Start">As on the wire, from 0.</param>
internal sealed record Register(Table Table, int Start, RegisterType Type)
{
    /// <summary>The first address after it.</summary>
    public int End => Start + Type.Width();

    public IEnumerable<(Table Table, int Address)> Addresses => Enumerable.Range(Start, Type.Width()).Select(address => (Table, address));

    public bool IsInRange => Start >= 0 && End <= Tables.Size;

    /// <summary>As most manuals write it: counted from 1, with the table's digit in front.</summary>
    public string ManualNumber => Start < 9999 ? $"{(int)Table}{Start + 1:0000}" : $"{(int)Table}{Start + 1:00000}";

    /// <summary>A single bit or a single register, whichever the table holds.</summary>
    public static Register At(Table table, int start) => new(table, start, table.HoldsBits() ? RegisterType.Bit : RegisterType.UInt16);

    /// <returns>Null unless the text is a manual's number of five or six digits.</returns>
    public static Register? FromManualNumber(string text) =>
        text.Length is 5 or 6 && text.All(char.IsAsciiDigit) && Enum.IsDefined((Table)(text[0] - '0'))
        && At((Table)(text[0] - '0'), int.Parse(text[1..], CultureInfo.InvariantCulture) - 1) is { IsInRange: true } register
            ? register
            : null;

    /// <summary>Also true of a misspelt one, so that it gets this protocol's advice. Every OPC UA node id has an equals sign.</summary>
    public static bool IsMeant(string text) => !text.Contains('=') && Tables.Find(text.Split(':')[0].Trim()) is not null;

    /// <exception cref="FormatException">With the problem that <see cref="TryParse"/> gives.</exception>
    public static Register Parse(string text) => TryParse(text, out var register, out var problem)
        ? register
        : throw new FormatException(problem);

    public static bool TryParse(string text, [NotNullWhen(true)] out Register? register, [NotNullWhen(false)] out string? problem)
    {
        var flaw = Read(text.Split(':', StringSplitOptions.TrimEntries), out register);
        problem = register is null ? $"'{text}' {flaw}" : null;
        return register is not null;
    }

    public override string ToString() => Table.HoldsBits() ? $"{Table.Name()}:{Start}" : $"{Table.Name()}:{Start}:{Type.Name()}";

    private static string? Read(string[] parts, out Register? register)
    {
        const string Form = "Write TABLE:ADDRESS:TYPE, as in input:10:float32, or coil:5 for a bit.";
        register = null;
        if (FromManualNumber(parts[0]) is { } meant)
        {
            var type = meant.Table.HoldsBits() ? "" : $" Add its type, as in {meant with { Type = RegisterType.Float32 }}.";
            return $"is a manual's number, which counts from 1 with the table in front. It means {meant.Table.Name()}:{meant.Start}.{type}";
        }

        if (parts.Length is not (2 or 3))
        {
            return $"is no table with an address. {Form}";
        }

        if (Tables.Find(parts[0]) is not { } table)
        {
            return $"names the unknown table '{parts[0]}'. The tables are holding, input, coil and discrete.";
        }

        if (!int.TryParse(parts[1], NumberStyles.None, CultureInfo.InvariantCulture, out var start) || start >= Tables.Size)
        {
            var hint = FromManualNumber(parts[1]) is { } number ? $" A manual's {parts[1]} is {number.Table.Name()}:{number.Start}." : "";
            return $"has an address out of range. Give a decimal number from 0 to {Tables.Size - 1}.{hint}";
        }

        if (table.HoldsBits())
        {
            register = parts.Length == 2 ? At(table, start) : null;
            return register is null ? $"is one bit, which has no type. Write {At(table, start)}." : null;
        }

        return ReadType(table, start, parts.ElementAtOrDefault(2), out register);
    }

    private static string? ReadType(Table table, int start, string? name, out Register? register)
    {
        var found = RegisterTypes.Numbers
            .Where(type => type.Name().Equals(name, StringComparison.OrdinalIgnoreCase))
            .Select(type => new Register(table, start, type))
            .FirstOrDefault();
        register = found is { IsInRange: true } ? found : null;
        if (found is null)
        {
            var types = string.Join(", ", RegisterTypes.Numbers.Select(type => type.Name()));
            return $"{(name is null ? "has no type" : $"names the unknown type '{name}'")}. The types are {types}.";
        }

        return register is null ? $"is out of range: it would end beyond the last address, {Tables.Size - 1}." : null;
    }
}
