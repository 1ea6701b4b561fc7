using Edge.Opc.Binary;

namespace Edge.Opc.Tests.Binary;

/// <summary>Makes a value of any type on the wire, from a seed.</summary>
internal sealed class Arbitrary(int seed)
{
    private readonly Random _random = new(seed);
    private int _depth;

    public object Of(Type type) => type switch
    {
        _ when type == typeof(NodeId) => Id(),
        _ when type == typeof(Variant) => Variant(),
        _ when type == typeof(ExtensionObject) => new ExtensionObject(Id(), Bytes()),
        _ when type == typeof(DiagnosticInfo) => default(DiagnosticInfo),
        _ when type == typeof(byte[]) => _random.Next(4) == 0 ? null : Bytes(),
        { IsArray: true } => ArrayOf(type.GetElementType()),
        { IsEnum: true } => Enum.ToObject(type, _random.Next(5)),
        _ => Type.GetTypeCode(type) switch
        {
            TypeCode.Boolean => Bits() % 2 == 0,
            TypeCode.Byte => (byte)Bits(),
            TypeCode.UInt16 => (ushort)Bits(),
            TypeCode.Int32 => (int)Bits(),
            TypeCode.UInt32 => (uint)Bits(),
            TypeCode.Int64 => Bits(),
            TypeCode.Double => BitConverter.Int64BitsToDouble(Bits()),
            TypeCode.String => _random.Next(4) == 0 ? null : Text(),
            _ => Activator.CreateInstance(type, [.. type.GetConstructors().Single().GetParameters().Select(field => Of(field.ParameterType))]),
        },
    };

    /// <summary>Spells a value out field by field, so that two can be compared without the codec.</summary>
    public static string Spell(object value) => value switch
    {
        null => "null",
        string text => $"'{text}'",
        double number => $"{BitConverter.DoubleToInt64Bits(number):X}",
        ReadOnlyMemory<byte> bytes => Convert.ToHexString(bytes.Span),
        Array array => $"[{string.Join(",", array.Cast<object>().Select(Spell))}]",
        IFormattable or bool or NodeId or DiagnosticInfo => value.ToString(),
        _ => $"({string.Join(",", value.GetType().GetConstructors().Single().GetParameters().Select(field => Spell(value.GetType().GetProperty(field.Name).GetValue(value))))})",
    };

    // Small, extreme and arbitrary numbers alike, since the encodings switch form by size.
    private long Bits() => _random.Next(4) switch { 0 => 0, 1 => _random.Next(-2, 300), 2 => _random.Next(65_534, 65_538), _ => _random.NextInt64(long.MinValue, long.MaxValue) };

    private byte[] Bytes() => [.. Enumerable.Range(0, _random.Next(20)).Select(_ => (byte)_random.Next())];

    private string Text() => string.Concat(_random.GetItems(["a", "Z", " ", "\0", "\"", ";", "ö", "水", "🌊"], _random.Next(8)));

    private NodeId Id() => _random.Next(4) switch
    {
        0 => new((uint)Bits(), (ushort)Bits()),
        1 => new((ushort)Bits(), Text()),
        2 => new((ushort)Bits(), Guid()),
        _ => NodeId.Opaque((ushort)Bits(), Bytes()),
    };

    private Guid Guid() => new([.. BitConverter.GetBytes(Bits()), .. BitConverter.GetBytes(Bits())]);

    private Array ArrayOf(Type element)
    {
        var array = Array.CreateInstance(element, _random.Next(4));
        for (var i = 0; i < array.Length; i++)
        {
            array.SetValue(Of(element), i);
        }

        return array;
    }

    private Variant Variant()
    {
        var type = (OpcDataType)_random.Next(++_depth < 4 ? 26 : 23);
        var variant = type == OpcDataType.Unknown || _random.Next(3) > 0 ? Scalar(type)
            : new(type, 0, Enumerable.Range(0, _random.Next(4)).Select(_ => Scalar(type)).ToArray(), IsArray: true);
        _depth--;
        return variant;
    }

    private Variant Scalar(OpcDataType type) => type switch
    {
        OpcDataType.Unknown => default,
        OpcDataType.Boolean => new(type, Bits() & 1),
        OpcDataType.SByte => new(type, (sbyte)Bits()),
        OpcDataType.Byte => new(type, (byte)Bits()),
        OpcDataType.Int16 => new(type, (short)Bits()),
        OpcDataType.UInt16 => new(type, (ushort)Bits()),
        OpcDataType.Int32 or OpcDataType.Float => new(type, (int)Bits()),
        OpcDataType.UInt32 or OpcDataType.StatusCode => new(type, (uint)Bits()),
        OpcDataType.Int64 or OpcDataType.UInt64 or OpcDataType.Double or OpcDataType.DateTime => new(type, Bits()),
        OpcDataType.String or OpcDataType.XmlElement => new(type, 0, Of(typeof(string))),
        OpcDataType.Guid => new(type, 0, Guid()),
        OpcDataType.ByteString => new(type, 0, Of(typeof(byte[]))),
        _ => new(type, 0, Of(typeof(Variant).Assembly.GetType($"{typeof(Variant).Namespace}.{type}"))),
    };
}
