using Edge.Control.Loops;
using Edge.Modbus;
using Edge.Modbus.Wire;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Service.Configuration;
using Edge.Service.Links;

namespace Edge.Service.Commissioning;

/// <summary>Judges one Modbus tag as <see cref="TagJudge"/> judges any, and adds what only registers can have wrong.</summary>
/// <param name="loop">Null for the Running counter.</param>
/// <param name="key">What to call it.</param>
internal sealed class RegisterJudge(ControlLoop? loop, LoopNode use, string key, ByteOrder order)
{
    // What a plant measures lies between these, in any usual unit. Registers that are read wrongly rarely do.
    private const double Smallest = 1e-6, Largest = 1e7;

    private readonly ModbusAddress _address = use.ModbusAddress!;

    public ControlLoop? Loop => loop;

    public LoopNode Use => use;

    public Register Register => _address.Register;

    /// <summary>Where the value would be if its list counts from 1 or from 0, or means the other table.</summary>
    public IEnumerable<Register> Neighbours => new[]
    {
        Register with { Start = Register.Start - 1 },
        Register with { Start = Register.Start + 1 },
        Register with { Table = OtherTable },
    }.Where(other => other.IsInRange);

    private Table OtherTable => Register.Table switch
    {
        Table.Holding => Table.Input,
        Table.Input => Table.Holding,
        Table.Coil => Table.Discrete,
        _ => Table.Coil,
    };

    public static bool IsPlausible(double value) => Math.Abs(value) is >= Smallest and <= Largest;

    public static string Hex(ushort[] words) => string.Join(' ', words.Select(word => $"{word:X4}"));

    public static string Text(RegisterType type, double value) => type == RegisterType.Float32 ? $"{(float)value}" : $"{value}";

    /// <summary>Whether its words make sense in that order. Zero, counters and flags speak for no order.</summary>
    public bool SpeaksFor(Reply reply, ByteOrder tried) => Register.Type.Width() > 1 && Sense(reply, tried) is not null;

    /// <summary>Whether the registers around it are worth a look.</summary>
    public bool IsDoubtful(Reply reply) =>
        reply.IsRefused ? !reply.Refusal.ConcernsDevice() : use.IsQuantity && Value(reply, order) != 0 && Sense(reply, order) is null;

    /// <param name="reply">Null if none came.</param>
    /// <param name="around">What the device holds at the <see cref="Neighbours"/>, if the tag is doubtful.</param>
    public TagCheck Judge(Reply? reply, IEnumerable<(Register At, Reply Reply)> around)
    {
        var check = Plain(reply, order);
        var hint = reply is not null && IsDoubtful(reply) ? Hint(reply, around) : "";
        return check with
        {
            Node = $"{_address}",
            Type = check.Found ? (_address.Bit is null ? Register.Type : RegisterType.Bit).Name() : null,
            Registers = check.Found && !Register.Table.HoldsBits() ? Hex(reply!.Words) : null,
            Problem = check.Problem is null ? null : check.Problem + hint,
            Warning = check.Warning is null ? null : check.Warning + hint,
        };
    }

    private double Value(Reply reply, ByteOrder tried) => _address.Read(reply, tried).Value;

    /// <returns>The reading, if it is one that the loop could be meant to get.</returns>
    private string? Sense(Reply reply, ByteOrder tried) =>
        use.IsQuantity && IsPlausible(Value(reply, tried)) && Plain(reply, tried) is { Problem: null } check
            ? check.Reading ?? check.Value
            : null;

    private TagCheck Plain(Reply? reply, ByteOrder tried)
    {
        var value = reply is null ? double.NaN : Value(reply, tried);
        var status = reply is { IsRefused: false } ? StatusCode.Good : StatusCode.BadNodeIdUnknown;
        var text = _address.DataType == OpcDataType.Boolean ? (value == 0 ? "false" : "true") : Text(Register.Type, value);
        var description = new TagDescription(
            NodeAddress.Objects, status, null, null, _address.DataType, IsArray: false,
            Readable: true, Register.Table.IsWritable(), new TagValue(value, true, status), text, Unit: null);
        var flaw = reply is null ? "no answer came for it, which breaks the link" : ModbusAdapter.Flaw(_address, reply, tried);
        var odd = use.IsQuantity && value != 0 && double.IsFinite(value) && !IsPlausible(value);

        // Edge replaces whatever a tag that it writes holds, so that is no more than a doubt.
        return new TagJudge(loop, use, description)
        {
            Withheld = flaw is null || (use.IsWritten && status.IsGood) ? null : $"{char.ToUpperInvariant(flaw[0])}{flaw[1..]}.",
            Caution = odd ? $"It holds {text}, which is hardly a real value." : null,
        }.Judge(key);
    }

    private string Hint(Reply reply, IEnumerable<(Register At, Reply Reply)> around)
    {
        List<string> guesses =
        [
            .. from other in Enum.GetValues<ByteOrder>()
               where other != order && SpeaksFor(reply, other)
               select $"{Sense(reply, other)} with ByteOrder {other}",
            .. from near in around
               let reading = use.IsQuantity ? Sense(near.Reply, order) : reply.IsRefused ? Plain(near.Reply, order).Value : null
               where reading is not null
               select $"{reading} at {near.At}",
        ];
        var manual = reply.IsRefused && Register.FromManualNumber($"{Register.Start}") is { } meant
            ? $" If {Register.Start} is a manual's number, it means {meant.Table.Name()}:{meant.Start}."
            : "";
        return guesses.Count == 0 ? manual : $" It would read {string.Join(", or ", guesses)}.{manual}";
    }
}
