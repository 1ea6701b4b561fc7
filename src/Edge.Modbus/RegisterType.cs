namespace Edge.Modbus;

internal enum RegisterType
{
    /// <summary>A coil or a discrete input.</summary>
    Bit,
    Int16,
    UInt16,
    Int32,
    UInt32,
    Float32,
    Float64,
}

internal static class RegisterTypes
{
    /// <summary>Those that registers can hold.</summary>
    public static IEnumerable<RegisterType> Numbers => Enum.GetValues<RegisterType>().Where(type => type != RegisterType.Bit);

    /// <summary>How many addresses a value takes.</summary>
    public static int Width(this RegisterType type) => type switch
    {
        RegisterType.Float64 => 4,
        RegisterType.Int32 or RegisterType.UInt32 or RegisterType.Float32 => 2,
        _ => 1,
    };

    public static bool IsFloat(this RegisterType type) => type is RegisterType.Float32 or RegisterType.Float64;

    public static string Name(this RegisterType type) => type.ToString().ToLowerInvariant();
}
