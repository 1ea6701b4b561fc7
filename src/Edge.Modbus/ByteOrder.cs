namespace Edge.Modbus;

/// <summary>How a value of 32 bits or more lies in its registers. A is its highest byte.</summary>
internal enum ByteOrder
{
    ABCD,

    /// <summary>The lowest register comes first.</summary>
    CDAB,

    /// <summary>Each register has its bytes swapped.</summary>
    BADC,

    /// <summary>Both.</summary>
    DCBA,
}
