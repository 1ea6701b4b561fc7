using Edge.Modbus;
using Edge.Simulator.Plc;

namespace Edge.Simulator.Serving;

/// <summary>
/// Gives each tag its Modbus address. What clients may write is a holding register or a coil, and the rest an input.
/// Users keep these addresses in their files, so add a new unit at the end of the list, and a new tag at the end of its unit.
/// </summary>
internal static class RegisterMap
{
    private const int AddressesAUnit = 100;

    // A unit's grab samples lie so far above its other tags.
    private const int LabOffset = 1000;

    private static readonly string[] Units = ["Aeration", "Denitrifier", "Nitrifier", "CarbonTank", "SludgeTank", "Ditch"];

    public static List<(Tag Tag, Register Register)> Of(IEnumerable<Tag> tags)
    {
        var next = new Dictionary<(Table, int), int>();
        List<(Tag Tag, Register Register)> map = [];
        foreach (var tag in tags)
        {
            var (table, first) = (TableOf(tag), FirstAddress(tag));
            var register = new Register(table, next.GetValueOrDefault((table, first), first), TypeOf(tag));
            next[(table, first)] = register.End;
            map.Add((tag, register));
        }

        return [.. map.OrderBy(entry => (entry.Register.Start / AddressesAUnit, entry.Register.Table, entry.Register.Start))];
    }

    private static int FirstAddress(Tag tag) => tag.Name.Split('.') switch
    {
        ["Plc", ..] => LabOffset - AddressesAUnit,
        [var unit, .. var rest] when Array.IndexOf(Units, unit) is >= 0 and var place =>
            (place * AddressesAUnit) + (rest[0] == "Lab" ? LabOffset : 0),
        _ => throw new InvalidOperationException($"The unit of {tag.Name} has no place in the register map."),
    };

    private static Table TableOf(Tag tag) =>
        tag.Type == TagType.Boolean ? (tag.Writable ? Table.Coil : Table.Discrete) : (tag.Writable ? Table.Holding : Table.Input);

    private static RegisterType TypeOf(Tag tag) => tag.Type switch
    {
        TagType.Boolean => RegisterType.Bit,
        TagType.Int16 => RegisterType.Int16,
        TagType.Int32 => RegisterType.Int32,
        _ => RegisterType.Float32,
    };
}
