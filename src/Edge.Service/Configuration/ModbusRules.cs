using Edge.Modbus;
using Edge.Opc.Security;

namespace Edge.Service.Configuration;

/// <summary>What a configuration may say of a Modbus device and of its registers.</summary>
internal static class ModbusRules
{
    /// <summary>Stands for an address in a new file. No number could, since any is some device's register.</summary>
    public const string Placeholder = "REPLACE";

    private const string OpcOnly = "is a key that only OPC UA has";

    private static readonly TimeSpan LongestPause = TimeSpan.FromSeconds(30);

    private static readonly string[] OpcKeys =
    [
        nameof(PlcOptions.Standby), nameof(PlcOptions.SecurityMode), nameof(PlcOptions.UserName),
        nameof(PlcOptions.Password), nameof(PlcOptions.PasswordFile), nameof(PlcOptions.AllowPlainPassword),
    ];

    private static readonly string[] ModbusKeys =
        [nameof(PlcOptions.UnitId), nameof(PlcOptions.ByteOrder), nameof(PlcOptions.Pause), nameof(PlcOptions.PauseAfterConnecting)];

    /// <summary>Refuses the keys of the protocol that a PLC does not speak. A secret that lies in the environment is no reason.</summary>
    public static void CheckForeignKeys(Setting section, PlcOptions plc, ProblemList problems)
    {
        var foreign = (plc.IsModbus ? OpcKeys : ModbusKeys).Select(key => section[key]).OfType<Setting>();
        foreach (var key in foreign.Where(key => key.Value is not null && !(key.FromEnvironment && key == section[nameof(plc.Password)])))
        {
            problems.Add(key, plc.IsModbus
                ? $"{OpcOnly}, and the Endpoint is Modbus. Remove it."
                : "is a key that only Modbus has. Remove it, or begin the Endpoint with modbus://.");
        }
    }

    public static IEnumerable<(string Key, string Problem)> Problems(PlcOptions plc)
    {
        if (!ModbusEndpoint.TryParse(plc.Endpoint, out _, out var problem))
        {
            yield return (nameof(plc.Endpoint), $"is no Modbus address. {problem}");
        }

        if (plc.Security != SecurityPolicy.None)
        {
            yield return (nameof(plc.Security), "must be set to None, since Modbus has no security: "
                + "whoever can reach the device can read and write it. Keep it on a closed network.");
        }

        foreach (var (key, pause) in new[] { (nameof(plc.Pause), plc.Pause), (nameof(plc.PauseAfterConnecting), plc.PauseAfterConnecting) })
        {
            if (pause > LongestPause)
            {
                yield return (key, $"is {pause}. Set it to at most {LongestPause}; 50 ms is written 00:00:00.05.");
            }
        }
    }

    /// <summary>What is wrong with a key that names a register, each named from the section of its loop or PLC.</summary>
    public static IEnumerable<(string Key, string Problem)> Problems(LoopNode node, bool connects)
    {
        if (node.Node!.Contains(Placeholder, StringComparison.Ordinal))
        {
            return connects
                ? [(node.Key, $"still holds {Placeholder}. Put the address there, counted from 0, as in holding:10:float32.")]
                : [];
        }

        if (!Register.TryParse(node.Node, out var register, out var problem))
        {
            var advice = node.Node.Contains('=') ? " An OPC UA node id needs an Endpoint with opc.tcp://." : "";
            return [(node.Key, $"is no Modbus register. {problem}{advice}")];
        }

        var (keys, bits) = (node.Keys, 16 * register.Type.Width());
        var hasBits = !register.Type.IsFloat() && register.Type != RegisterType.Bit;
        (string Key, bool Broken, string Problem)[] rules =
        [
            (node.Key, node.IsWritten && !register.Table.IsWritable(),
                $"is {register}, but Edge writes this tag, and Modbus only reads that table. Name a holding register or a coil."),
            ($"{node.Entry}:Index", keys?.Index is not null, $"{OpcOnly}. Remove it, and name the element's own register."),
            ($"{node.Entry}:Field", keys?.Field is not null, $"{OpcOnly}. Remove it, and name the member's own register."),
            ($"{node.Entry}:Bit", keys?.Bit is not null && !hasBits, $"needs an integer register, which {register} is not. Remove it."),
            ($"{node.Entry}:Bit", keys?.Bit >= bits, $"is {keys?.Bit}, but {register} has bits 0 to {bits - 1}."),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => (rule.Key, rule.Problem));
    }

    /// <summary>No access right guards a register, so one that Edge writes may have no other use in any loop of its PLC.</summary>
    public static void CheckOverlaps(IEnumerable<ConfiguredLoop> loops, string plc, PlcOptions options, ProblemList problems)
    {
        var uses = loops.Where(loop => loop.Options.Plc == plc)
            .SelectMany(loop => LoopNodes.Of(loop.Options).Select(node => new Use(loop, node)))
            .Append(new Use(null, options.RunningNode))
            .Where(use => use.Register is not null)
            .ToList();
        var byAddress = uses
            .SelectMany(use => use.Register!.Addresses.Select(address => (address, use)))
            .ToLookup(entry => entry.address, entry => entry.use);
        foreach (var writer in uses.Where(use => use.Node.IsWritten))
        {
            if (writer.Register!.Addresses.SelectMany(address => byAddress[address]).FirstOrDefault(writer.Clashes) is { } other)
            {
                var whose = other.Loop is null ? $"of PLC '{plc}'" : $"of loop '{other.Loop.Name}'";
                var width = writer.Register == other.Register ? "" : " A value of 32 bits takes two, and one of 64 bits four.";
                problems.Add(
                    $"Edge:Loops:{writer.Loop!.Name}:{writer.Node.Key}",
                    $"is {writer.Register}, which Edge writes, and it overlaps {other.Register}, the {other.Node.Key} {whose}. "
                    + $"Give each its own registers.{width}");
            }
        }
    }

    /// <param name="Loop">Null for the Running counter.</param>
    private sealed record Use(ConfiguredLoop? Loop, LoopNode Node)
    {
        public Register? Register { get; } = Node.ModbusAddress?.Register;

        private bool Writes => Loop is not null && Node.IsWrittenIn(Loop.Options.Mode);

        /// <summary>A part of a value is a mistake in any mode.</summary>
        public bool Clashes(Use other) => Register != other.Register || (Writes && !ReferenceEquals(this, other) && !MayShareWith(other));

        /// <summary>Another loop may name the tag without writing it, as a twin in shadow does, and may read an estimate.</summary>
        private bool MayShareWith(Use other) =>
            other.Loop is not null && other.Loop.Name != Loop!.Name
                && (other.Node.IsWritten ? !other.Writes : Node.Use == NodeUse.Estimate);
    }
}
