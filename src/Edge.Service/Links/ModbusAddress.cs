using Edge.Control.Signals;
using Edge.Modbus;
using Edge.Modbus.Wire;
using Edge.Opc;

namespace Edge.Service.Links;

/// <summary>A value in a Modbus device's tables, or one bit of it.</summary>
internal sealed record ModbusAddress(Register Register, int? Bit = null) : TagAddress
{
    /// <summary>OPC UA's types cover those of registers, so both protocols round and judge by the same rules.</summary>
    public OpcDataType DataType => Bit is not null ? OpcDataType.Boolean : Register.Type switch
    {
        RegisterType.Bit => OpcDataType.Boolean,
        RegisterType.Int16 => OpcDataType.Int16,
        RegisterType.UInt16 => OpcDataType.UInt16,
        RegisterType.Int32 => OpcDataType.Int32,
        RegisterType.UInt32 => OpcDataType.UInt32,
        RegisterType.Float32 => OpcDataType.Float,
        _ => OpcDataType.Double,
    };

    public static ModbusAddress Parse(string text) => new(Register.Parse(text));

    public Reading Read(Reply reply, ByteOrder order)
    {
        if (reply.IsRefused)
        {
            return Reading.Bad;
        }

        var value = RegisterCodec.Decode(Register.Type, order, reply.Words);
        return Bit is { } bit ? new(((long)value >> bit) & 1) : new(value, Good: !RegisterCodec.IsSubnormal(Register.Type, value));
    }

    public override string ToString() => Bit is null ? $"{Register}" : $"{Register}, Bit {Bit}";
}
