namespace Edge.Opc;

/// <summary>What a tag of each type can hold.</summary>
public static class NumericTypes
{
    // 2⁵³ − 1: beyond it a double no longer counts in ones.
    private const double LargestExactInteger = 9_007_199_254_740_991;

    /// <summary>Boolean counts: it holds 0 and 1.</summary>
    public static bool IsNumeric(this OpcDataType type) => type is >= OpcDataType.Boolean and <= OpcDataType.Double;

    public static bool IsInteger(this OpcDataType type) => type is >= OpcDataType.Boolean and <= OpcDataType.UInt64;

    /// <summary>The values that can be written. NaN for a type that is not numeric.</summary>
    public static (double Min, double Max) Range(this OpcDataType type) => type switch
    {
        OpcDataType.Boolean => (0, 1),
        OpcDataType.SByte => (sbyte.MinValue, sbyte.MaxValue),
        OpcDataType.Byte => (0, byte.MaxValue),
        OpcDataType.Int16 => (short.MinValue, short.MaxValue),
        OpcDataType.UInt16 => (0, ushort.MaxValue),
        OpcDataType.Int32 => (int.MinValue, int.MaxValue),
        OpcDataType.UInt32 => (0, uint.MaxValue),
        OpcDataType.Int64 => (-LargestExactInteger, LargestExactInteger),
        OpcDataType.UInt64 => (0, LargestExactInteger),
        OpcDataType.Float => (float.MinValue, float.MaxValue),
        OpcDataType.Double => (double.MinValue, double.MaxValue),
        _ => (double.NaN, double.NaN),
    };

    /// <summary>
    /// Rounds to the nearest value that the type holds, or to its neighbour if the nearest lies outside [min, max].
    /// False if the value is not finite, is itself outside the limits, or neither neighbour fits both type and limits.
    /// </summary>
    public static bool TryFit(this OpcDataType type, double value, double min, double max, out double fitted)
    {
        var isFloat = type == OpcDataType.Float;
        fitted = type.IsInteger() ? Math.Round(value, MidpointRounding.AwayFromZero) : isFloat ? (float)value : value;
        if (!double.IsFinite(fitted) || !(value >= min && value <= max))
        {
            return false;
        }

        if (fitted > max)
        {
            fitted = isFloat ? MathF.BitDecrement((float)fitted) : fitted - 1;
        }
        else if (fitted < min)
        {
            fitted = isFloat ? MathF.BitIncrement((float)fitted) : fitted + 1;
        }

        var range = type.Range();
        return fitted >= Math.Max(min, range.Min) && fitted <= Math.Min(max, range.Max);
    }

    /// <summary>What stands for "no value": NaN, or the end of an integer's range that lies furthest from any reading.</summary>
    internal static double Blank(this OpcDataType type) =>
        !type.IsInteger() ? double.NaN
        : type == OpcDataType.Boolean ? 0
        : type.Range() is { Min: < 0 } signed ? signed.Min
        : type.Range().Max;
}
