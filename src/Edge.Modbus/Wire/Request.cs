namespace Edge.Modbus.Wire;

internal enum Function : byte
{
    ReadCoils = 1,
    ReadDiscretes = 2,
    ReadHolding = 3,
    ReadInputs = 4,
    WriteCoil = 5,
    WriteRegister = 6,
    WriteCoils = 15,
    WriteRegisters = 16,
}

/// <param name="Words">What is written, with 0 or 1 for each bit. Empty in a read.</param>
internal sealed record Request(Function Function, int Start, int Count, ushort[] Words)
{
    public Table Table => Function switch
    {
        Function.ReadCoils or Function.WriteCoil or Function.WriteCoils => Table.Coil,
        Function.ReadDiscretes => Table.Discrete,
        Function.ReadInputs => Table.Input,
        _ => Table.Holding,
    };

    public bool IsWrite => Function >= Function.WriteCoil;

    public bool IsSingleWrite => Function is Function.WriteCoil or Function.WriteRegister;

    /// <summary>The most addresses that the protocol allows in one request.</summary>
    public static int Longest(Table table, bool write) => table.HoldsBits() ? (write ? 1968 : 2000) : (write ? 123 : 125);

    public static Request Read(Table table, int start, int count)
    {
        var function = table switch
        {
            Table.Coil => Function.ReadCoils,
            Table.Discrete => Function.ReadDiscretes,
            Table.Input => Function.ReadInputs,
            _ => Function.ReadHolding,
        };
        return new(function, start, count, []);
    }

    /// <param name="single">Whether to use the function that takes only one bit or register.</param>
    public static Request Write(Table table, int start, ushort[] words, bool single)
    {
        var function = table switch
        {
            Table.Coil => single ? Function.WriteCoil : Function.WriteCoils,
            Table.Holding => single ? Function.WriteRegister : Function.WriteRegisters,
            _ => throw new ArgumentOutOfRangeException(nameof(table), table, "The table cannot be written."),
        };
        return new(function, start, words.Length, words);
    }

    public override string ToString() =>
        $"{(IsWrite ? "write" : "read")} of {Table.Name()}:{Start}{(Count > 1 ? $"-{Start + Count - 1}" : "")}";
}

/// <param name="Words">What was read, with 0 or 1 for each bit. Empty after a write or a refusal.</param>
internal sealed record Reply(ushort[] Words, Refusal Refusal = Refusal.None)
{
    public static Reply Done { get; } = new([]);

    public bool IsRefused => Refusal != Refusal.None;

    public static Reply Refused(Refusal refusal) => new([], refusal);
}
