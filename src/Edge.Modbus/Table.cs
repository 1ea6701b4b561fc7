namespace Edge.Modbus;

/// <summary>The four separate memories of a device, numbered by the digit that manuals put in front of an address.</summary>
internal enum Table
{
    Coil = 0,
    Discrete = 1,
    Input = 3,
    Holding = 4,
}

internal static class Tables
{
    /// <summary>Addresses in each table.</summary>
    public const int Size = 65_536;

    public static bool HoldsBits(this Table table) => table is Table.Coil or Table.Discrete;

    public static bool IsWritable(this Table table) => table is Table.Coil or Table.Holding;

    public static string Name(this Table table) => table.ToString().ToLowerInvariant();

    public static Table? Find(string name) =>
        Enum.GetValues<Table>().Cast<Table?>().FirstOrDefault(table => name.Equals($"{table}", StringComparison.OrdinalIgnoreCase));
}
