using System.CommandLine;
using Edge.Host.Commissioning;
using Edge.Modbus;
using Edge.Service;
using Edge.Simulator.Serving;

namespace Edge.Host.Simulation;

/// <summary>The Modbus side of <c>edge simulate</c>: its flags, and the register map that it prints.</summary>
internal sealed class ModbusFlags
{
    // Only root may listen on 502.
    private const int UsualPort = 5020;

    private readonly Option<string> _port = new("--modbus")
    {
        HelpName = "PORT",
        Arity = ArgumentArity.ZeroOrOne,
        Description = "Also serve Modbus TCP, which has no security, and print its register map. "
            + $"The port is {UsualPort} by default; 0 takes a free one.",
    };

    private readonly Option<string> _order = new("--byte-order")
    {
        HelpName = "ORDER",
        Description = "With --modbus: ABCD (the default), CDAB, BADC or DCBA.",
    };

    public static void Announce(TextWriter text, ServedRegisters served)
    {
        text.WriteLine($"Listening on {served.Endpoint}");
        text.WriteLine(
            $"  Security: none, for any client. UnitId {ServedRegisters.UnitId}, ByteOrder {served.Order}. A failed probe reads NaN.");
        var rows = served.Map.Select(
            entry => new[] { $"  {entry.Register}", entry.Register.ManualNumber, entry.Tag.Name, entry.Tag.Unit ?? "" });
        TextColumns.Write(text, [["  Node", "Manual", "Tag", "Unit"], .. rows]);
    }

    public void AddTo(Command command) => Array.ForEach<Option>([_port, _order], command.Add);

    /// <returns>Null unless Modbus was asked for.</returns>
    public ModbusServing? Read(ParseResult call)
    {
        var (port, order) = (call.GetValue(_port), call.GetValue(_order));
        if (call.GetResult(_port) is null)
        {
            return order is null ? null : throw new UsageException("--byte-order: add --modbus, which it concerns.");
        }

        return new(
            port is null ? UsualPort
            : ushort.TryParse(port, out var number) ? number
            : throw new UsageException($"--modbus: '{port}' will not do. Give a port from 0 to 65535."),
            order is null ? ByteOrder.ABCD
            : Enum.GetNames<ByteOrder>().Contains(order, StringComparer.OrdinalIgnoreCase) ? Enum.Parse<ByteOrder>(order, ignoreCase: true)
            : throw new UsageException($"--byte-order: '{order}' will not do. Give ABCD, CDAB, BADC or DCBA."));
    }
}
