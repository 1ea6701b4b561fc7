using CsCheck;
using Edge.Modbus.Wire;

namespace Edge.Modbus.Tests.Rigs;

internal static class Generators
{
    public static Gen<Register> Registers(int highest) =>
        from table in Gen.Enum<Table>()
        from type in Gen.OneOfConst([.. RegisterTypes.Numbers])
        from start in Gen.Int[0, highest]
        select new Register(table, start, table.HoldsBits() ? RegisterType.Bit : type);

    /// <summary>A request of any function and length, with a fitting reply.</summary>
    public static (Request Request, Reply Reply) Exchange(Random random)
    {
        var kind = new Request(random.GetItems(Enum.GetValues<Function>(), 1)[0], 0, 0, []);
        var longest = kind.IsSingleWrite ? 1 : Request.Longest(kind.Table, kind.IsWrite);
        var count = random.Next(4) switch { 0 => longest, 1 => random.Next(longest) + 1, _ => random.Next(Math.Min(longest, 9)) + 1 };
        ushort[] words = [.. Enumerable.Range(0, count).Select(_ => (ushort)random.Next(kind.Table.HoldsBits() ? 2 : 65_536))];
        var request = kind with { Start = random.Next(Tables.Size - count + 1), Count = count, Words = kind.IsWrite ? words : [] };
        return (request, random.Next(5) == 0 ? Reply.Refused((Refusal)random.Next(1, 256)) : kind.IsWrite ? Reply.Done : new(words));
    }
}
