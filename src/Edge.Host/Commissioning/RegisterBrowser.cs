using System.CommandLine;
using Edge.Historian.Exports;
using Edge.Host.Commands;
using Edge.Modbus;
using Edge.Modbus.Client;
using Edge.Service;
using Edge.Service.Commissioning;
using Edge.Service.Configuration;

namespace Edge.Host.Commissioning;

/// <summary>The Modbus side of <c>edge browse</c>. It only reads.</summary>
internal sealed class RegisterBrowser
{
    /// <summary>How far a reading may have moved, or been rounded, since the user saw it.</summary>
    private const double Nearness = 0.05;

    private static readonly int[] Scales = [1, 10, 100, 1000];

    private readonly Option<string> _registers = new("--registers")
    {
        HelpName = "RANGE",
        Description = "For Modbus: the addresses to show, such as input:0-39 or coil:0-15.",
    };

    private readonly Option<double?> _find = new("--find")
    {
        HelpName = "NUMBER",
        Description = "For Modbus: list where this value stands, within 5 %, in any type and order, or in tenths to thousandths.",
    };

    private readonly Option<int?> _unitId = new("--unit-id")
    {
        HelpName = "N",
        Description = "For Modbus: the unit, in place of the configuration's or of 1.",
    };

    public Option[] Flags => [_registers, _find, _unitId];

    /// <returns>Null unless the text is a Modbus endpoint, or the name of a PLC that has one.</returns>
    public static PlcOptions? Plc(string given, EdgeConfiguration configuration)
    {
        var plcs = configuration.Options.Plcs;
        if (!ModbusEndpoint.IsMeant(given))
        {
            return plcs.FirstOrDefault(plc => plc.Value.IsModbus && plc.Key.Equals(given, StringComparison.OrdinalIgnoreCase)).Value;
        }

        return ModbusEndpoint.TryParse(given, out var endpoint, out var problem)
            ? plcs.Values.FirstOrDefault(plc => plc.IsModbus && plc.ForModbus().Endpoint == endpoint) ?? new PlcOptions { Endpoint = given }
            : throw new UsageException(problem);
    }

    public async Task<int> RunAsync(ParseResult call, PlcOptions plc, Terminal terminal, CancellationToken stop)
    {
        var range = Range(call.GetValue(_registers));
        plc.UnitId = (call.GetValue(_unitId) ?? plc.UnitId) is >= 0 and <= 255 and var unit
            ? unit
            : throw new UsageException("--unit-id must be from 0 to 255.");
        var rows = await ReadAsync(plc, range, stop);
        if (rows.TrueForAll(row => row.Raw is null))
        {
            throw new FailureException($"Unit {plc.UnitId} gives none of these addresses: {rows[0].Refusal}. "
                + "Try another table, range or --unit-id. A manual's 40001 is holding:0, and its 30001 is input:0.");
        }

        if (call.GetValue(_find) is { } wanted)
        {
            terminal.Result(new { registers = rows, matches = PrintMatches(terminal.Text, rows, wanted) });
        }
        else
        {
            Print(terminal.Text, rows, range.Table.HoldsBits());
            terminal.Result(new { registers = rows });
        }

        return 0;
    }

    private static RegisterRange Range(string? text)
    {
        try
        {
            return RegisterRange.Parse(text ?? throw new UsageException(
                "A Modbus device has no list of its tags. Say which addresses to show, as in --registers input:0-39 or holding:0-39."));
        }
        catch (FormatException error)
        {
            throw new UsageException($"--registers: {error.Message}");
        }
    }

    private static async Task<List<RegisterRow>> ReadAsync(PlcOptions plc, RegisterRange range, CancellationToken stop)
    {
        using var client = new ModbusClient(plc.ForModbus(), TimeProvider.System);
        try
        {
            await client.ConnectAsync(stop);
            return await range.ReadAsync(client, stop);
        }
        catch (ModbusException error)
        {
            throw new FailureException(error.IsSilence ? $"{error.Message} Try another --unit-id, or a shorter range." : error.Message);
        }
    }

    private static void Print(TextWriter text, List<RegisterRow> rows, bool bits)
    {
        var orders = Enum.GetNames<ByteOrder>();
        string[] Cells(RegisterRow row)
        {
            string Of(string type, string? order) => Show(row.Readings.FirstOrDefault(one => one.Type == type && one.ByteOrder == order));

            // A small number has so many readings as a 32-bit integer that they would hide the rest.
            var others = row.Readings
                .Where(one => one.Type == "float64" || (one is { Type: "int32", ByteOrder: "ABCD" or "CDAB" } && Math.Abs(one.Value) > 0))
                .Select(one => $"{one.Type} {one.ByteOrder} {Show(one)}");
            var floats = orders.Select(order => Of("float32", order));
            string[] numbers = [Of("int16", null), Of("uint16", null), .. floats, string.Join(", ", others)];
            return [row.Address, row.Number, row.Raw!, .. bits ? [] : numbers];
        }

        string[] heading = bits ? ["Value"] : ["Hex", "int16", "uint16", .. orders.Select(order => $"float32 {order}"), "Other"];
        TextColumns.Write(text, [["Address", "Manual", .. heading], .. rows.Where(row => row.Raw is not null).Select(Cells)]);
        foreach (var refused in rows.Where(row => row.Raw is null).GroupBy(row => row.Refusal))
        {
            text.WriteLine($"Left out: {refused.Count()} of {rows.Count}, from {refused.First().Address}, since {refused.Key}.");
        }

        text.WriteLine(bits
            ? "Paste an address as it stands."
            : "A wider value begins at its row, and is left blank if it is 0 or implausible. "
                + "Paste an address with its type, as in input:10:float32.");
    }

    private static List<Match> PrintMatches(TextWriter text, List<RegisterRow> rows, double wanted)
    {
        var matches = rows.SelectMany(row => row.Readings)
            .SelectMany(reading => (IsFloat(reading) ? Scales[..1] : Scales).Select(scale => new Match(reading, scale)))
            .Where(match => Math.Abs(match.Value - wanted) <= Nearness * Math.Abs(wanted))
            .OrderBy(match => Math.Abs(match.Value - wanted))
            .ToList();
        var cells = matches.Select(
            match => new[] { match.Reading.Node, match.Reading.ByteOrder ?? "any", $"{match.Value:G6}", match.Keys ?? "" });
        TextColumns.Write(text, matches.Count == 0 ? [] : [["Node", "ByteOrder", "Value", "Needs"], .. cells]);
        text.WriteLine($"{Spell.Count(matches.Count, "reading")} within {Nearness:P0} of {wanted}.");
        return matches;
    }

    private static bool IsFloat(RegisterReading reading) => reading.Type.StartsWith("float", StringComparison.Ordinal);

    private static string Show(RegisterReading? reading) =>
        reading is null ? "" : IsFloat(reading) ? $"{reading.Value:G6}" : $"{reading.Value}";

    /// <param name="Divisor">10 for a register that holds tenths.</param>
    private sealed record Match(RegisterReading Reading, int Divisor)
    {
        public double Value => Reading.Value / Divisor;

        public string? Keys => Divisor == 1 ? null : $$"""
            "Scale": { "RawMin": 0, "RawMax": {{Divisor}}, "Min": 0, "Max": 1 }
            """;
    }
}
