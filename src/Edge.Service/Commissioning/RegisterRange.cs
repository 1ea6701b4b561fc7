using System.Globalization;
using Edge.Modbus;
using Edge.Modbus.Client;

namespace Edge.Service.Commissioning;

/// <summary>One way to understand the registers from an address on.</summary>
/// <param name="Node">Ready to paste.</param>
/// <param name="ByteOrder">Null where it makes no difference.</param>
internal sealed record RegisterReading(string Node, string Type, string? ByteOrder, double Value);

/// <param name="Number">As a manual writes it.</param>
/// <param name="Raw">In hexadecimal, or 0 or 1 for a bit. Null if the device refused it.</param>
/// <param name="Readings">Each type and order in which it is a plausible value.</param>
internal sealed record RegisterRow(string Address, string Number, string? Raw, string? Refusal, IReadOnlyList<RegisterReading> Readings);

/// <summary>A run of addresses to look at, as in input:0-39. Modbus does not say what they hold, so each is read in every way.</summary>
internal sealed record RegisterRange(Table Table, int First, int Last)
{
    private const int Longest = 2000;

    /// <exception cref="FormatException">With what is wrong.</exception>
    public static RegisterRange Parse(string text)
    {
        var parts = text.Split([':', '-'], StringSplitOptions.TrimEntries);
        if (Register.FromManualNumber(parts[0]) is { } meant)
        {
            var end = Register.FromManualNumber(parts[^1])?.Start ?? meant.Start;
            throw new FormatException(
                $"'{text}' has a manual's numbers, which count from 1. It means {meant.Table.Name()}:{meant.Start}-{end}.");
        }

        if (parts.Length is not (2 or 3) || Tables.Find(parts[0]) is not { } table
            || Number(parts[1]) is not { } first || Number(parts[^1]) is not { } last)
        {
            throw new FormatException(
                $"'{text}' is no range. Write holding, input, coil or discrete, "
                    + $"and addresses from 0 to {Tables.Size - 1}, as in input:0-39.");
        }

        return last >= first && last - first < Longest
            ? new(table, first, last)
            : throw new FormatException($"'{text}' must run upwards, over at most {Longest:N0} addresses.");
    }

    /// <exception cref="ModbusException">The connection has failed.</exception>
    public async Task<List<RegisterRow>> ReadAsync(ModbusClient client, CancellationToken stop)
    {
        Register[] singles = [.. Enumerable.Range(First, Last - First + 1).Select(address => Register.At(Table, address))];
        var replies = await client.ReadAsync(singles, stop);
        var words = Array.ConvertAll(replies, reply => reply.IsRefused ? (ushort?)null : reply.Words[0]);

        // Some devices give a value of two registers only whole.
        for (var i = 0; i + 1 < words.Length && !Table.HoldsBits(); i++)
        {
            if (words[i] is null && !replies[i].Refusal.ConcernsDevice()
                && await client.ReadAsync([singles[i] with { Type = RegisterType.UInt32 }], stop) is [{ Words: [var one, var other] }])
            {
                (words[i], words[i + 1]) = (one, other);
            }
        }

        return [.. singles.Select((register, i) => Row(register, replies[i].Refusal, words.Skip(i).Take(RegisterType.Float64.Width())))];
    }

    private static int? Number(string text) => ushort.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
        ? number
        : null;

    private static RegisterRow Row(Register register, Refusal refusal, IEnumerable<ushort?> following)
    {
        ushort[] words = [.. following.TakeWhile(word => word is not null).Select(word => word!.Value)];
        var address = $"{register.Table.Name()}:{register.Start}";
        return words.Length == 0 ? new(address, register.ManualNumber, null, refusal.Explain(), [])
            : register.Table.HoldsBits() ? new(address, register.ManualNumber, $"{words[0]}", null, [new(address, "bit", null, words[0])])
            : new(address, register.ManualNumber, RegisterJudge.Hex(words[..1]), null, [.. Readings(register, words)]);
    }

    private static IEnumerable<RegisterReading> Readings(Register register, ushort[] words) =>
        from type in RegisterTypes.Numbers
        where type.Width() <= words.Length
        from order in type.Width() == 1 ? [ByteOrder.ABCD] : Enum.GetValues<ByteOrder>()
        let value = RegisterCodec.Decode(type, order, words)
        where type.Width() == 1 || RegisterJudge.IsPlausible(value)
        select new RegisterReading($"{register with { Type = type }}", type.Name(), type.Width() == 1 ? null : $"{order}", value);
}
