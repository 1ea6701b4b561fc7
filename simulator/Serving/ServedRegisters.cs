using System.Net;
using Edge.Modbus;
using Edge.Modbus.Server;
using Edge.Modbus.Wire;
using Edge.Opc.Server;
using Edge.Simulator.Plant;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Serving;

/// <param name="Port">0 takes a free one.</param>
internal sealed record ModbusServing(int Port, ByteOrder Order = ByteOrder.ABCD);

/// <summary>The plant's tags and its clock, as a Modbus device. Like a strict one, it refuses an address that it does not use.</summary>
internal sealed class ServedRegisters : IDisposable
{
    public const byte UnitId = 1;

    // "EDGE", by which the service knows that the registers after it are a clock.
    private const uint Mark = 0x45444745;

    private readonly SimulatedPlant _plant;
    private readonly OpcServer _gate;
    private readonly Dictionary<(Table, int), Cell> _cells = [];

    /// <param name="gate">Its batch keeps every client out while the plant makes a tick.</param>
    /// <param name="clock">Takes the acknowledgements of both protocols.</param>
    public ServedRegisters(SimulatorOptions options, SimulatedPlant plant, OpcServer gate, ServedTags clock)
    {
        (_plant, _gate, Order) = (plant, gate, options.Modbus!.Order);
        Server = new ModbusServer(new IPEndPoint(options.Address, options.Modbus.Port), Answer);
        Map = RegisterMap.Of(plant.Tags);
        foreach (var (tag, register) in Map)
        {
            Add(new(register, () => tag.Good ? tag.Value : double.NaN, value => plant.Write(tag.Name, value)));
        }

        Add(new(Register.Parse("input:65000:uint32"), () => Mark));
        Add(new(Register.Parse("input:65002:float64"), () => plant.Time.ToUnixTimeSeconds()));
        Add(new(Register.Parse("input:65006:float64"), () => options.Speed));
        Add(new(Register.Parse("holding:65000:float64"), () => 0, time => clock.Acknowledge(time).IsGood));
    }

    public ModbusServer Server { get; }

    public ModbusEndpoint Endpoint => Server.Endpoint;

    public ByteOrder Order { get; }

    public IReadOnlyList<(Tag Tag, Register Register)> Map { get; }

    public void Dispose() => Server.Dispose();

    private void Add(Cell cell)
    {
        for (var address = cell.Register.Start; address < cell.Register.End; address++)
        {
            _cells.Add((cell.Register.Table, address), cell);
        }
    }

    private Reply? Answer(byte unit, Request request)
    {
        using var batch = _gate.Batch();
        if (_plant.LinkCut || _plant.Restarting)
        {
            return null;
        }

        // 255 is what the protocol recommends for a device that is no gateway.
        if (unit is not (UnitId or byte.MaxValue))
        {
            return Reply.Refused(Refusal.GatewayGetsNoAnswer);
        }

        var addresses = Enumerable.Range(request.Start, request.Count).Select(address => (request.Table, address)).ToList();
        if (!addresses.TrueForAll(_cells.ContainsKey))
        {
            return Reply.Refused(Refusal.IllegalAddress);
        }

        var cells = addresses.Select(address => _cells[address]).Distinct().ToList();
        return request.IsWrite ? Write(request, cells) : Read(request, cells);
    }

    private Reply Read(Request request, List<Cell> cells)
    {
        var words = cells.SelectMany(cell => RegisterCodec.Encode(cell.Register.Type, Order, cell.Read()));
        return new([.. words.Skip(request.Start - cells[0].Register.Start).Take(request.Count)]);
    }

    private Reply Write(Request request, List<Cell> cells)
    {
        var isWhole = cells[0].Register.Start == request.Start && cells[^1].Register.End == request.Start + request.Count;
        if (!isWhole)
        {
            return Reply.Refused(Refusal.IllegalAddress);
        }

        var taken = true;
        foreach (var cell in cells)
        {
            taken &= cell.Write!(RegisterCodec.Decode(
                cell.Register.Type, Order, request.Words.AsSpan(cell.Register.Start - request.Start)));
        }

        return taken ? Reply.Done : Reply.Refused(Refusal.DeviceFailure);
    }

    private sealed record Cell(Register Register, Func<double> Read, Func<double, bool>? Write = null);
}
