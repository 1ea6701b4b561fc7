using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Modbus;
using Edge.Opc;

namespace Edge.Service.Configuration;

/// <summary>Checks the keys that name tags: each by itself, and that no tag which Edge writes has a second use.</summary>
/// <param name="connects">Whether the loops will run against their PLCs, and so need their nodes.</param>
/// <param name="problems">Takes what is wrong.</param>
internal sealed class NodeRules(bool connects, ProblemList problems)
{
    private readonly Dictionary<(string? Plc, NodeAddress Whole), List<(NodeAddress Address, string Writer)>> _written = [];

    /// <summary>What is wrong with an entry's own keys, each named from the entry's section.</summary>
    public static IEnumerable<(string Key, string Problem)> Problems(LoopNode node)
    {
        const string Undone = "cannot be used on a tag that Edge writes: writing back the whole {0} would undo the PLC's own changes to it. Name a tag of its own, or an element with Index.";
        var keys = node.Keys;
        (string Key, bool Broken, string Problem)[] rules =
        [
            ("Field", node.IsWritten && keys?.Field is not null, Undone.Replace("{0}", "structure", StringComparison.Ordinal)),
            ("Bit", node.IsWritten && keys?.Bit is not null, Undone.Replace("{0}", "word", StringComparison.Ordinal)),
            ("Field", keys?.Field is { } field && string.IsNullOrWhiteSpace(field), "is empty. Set it to the member's name, as edge browse prints it."),
            ("Invert", keys is { Invert: true } && !node.IsFlag, "is only for a flag that is read: Permit, Hold, Wash, InService or Healthy. Remove it."),
            ("Scale", keys?.Scale is not null && !node.IsQuantity, "is only for a tag that holds a quantity, such as an input, a setpoint or Applied. Remove it."),
        ];
        return rules.Where(rule => rule.Broken).Select(rule => ($"{node.Entry}:{rule.Key}", rule.Problem));
    }

    /// <summary>A Running counter that Edge itself writes would hide a PLC in STOP.</summary>
    public static void CheckRunning(IEnumerable<ConfiguredLoop> loops, IReadOnlyDictionary<string, PlcOptions> plcs, ProblemList problems)
    {
        foreach (var (name, loop) in loops.Where(loop => loop.Options.Plc is not null))
        {
            if (plcs.GetValueOrDefault(loop.Plc!)?.RunningNode.Address is { } running
                && LoopNodes.Of(loop).FirstOrDefault(node => node.IsWrittenIn(loop.Mode) && node.Address is { } written && Overlap(written, running)) is { } writer)
            {
                problems.Add($"Edge:Plcs:{loop.Plc}:Running", $"is {running}, which {writer.Key} of loop '{name}' writes. Name a counter that the PLC's own program increments.");
            }
        }
    }

    /// <summary>What is wrong with the address that a key holds, in the protocol of its PLC.</summary>
    /// <param name="plc">Null for a loop without one, which may be written for either.</param>
    /// <param name="connects">Whether the address will be used.</param>
    public static IEnumerable<(string Key, string Problem)> AddressProblems(LoopNode node, PlcOptions? plc, bool connects)
    {
        if (plc?.IsModbus ?? (Register.IsMeant(node.Node!) || Register.FromManualNumber(node.Node!) is not null))
        {
            return ModbusRules.Problems(node, connects);
        }

        var advice = Register.IsMeant(node.Node!) ? " A Modbus register needs an Endpoint with modbus://." : "";
        return NodeAddress.TryParse(node.Node, out _, out var problem) ? [] : [(node.Key, $"is no node id. {problem}{advice}")];
    }

    /// <param name="plc">Null if it has none.</param>
    public void Check(ConfiguredLoop loop, LoopType? type, string section, PlcOptions? plc)
    {
        var active = loop.Options.Mode == LoopMode.Active;
        List<LoopNode> named = [];
        foreach (var node in LoopNodes.Of(loop.Options))
        {
            var key = $"{section}:{node.Key}";
            if (node.Node is null)
            {
                var controls = active && type?.Output is not null && (loop.Options.Output is not null || node.Use != NodeUse.Setpoint);
                if (connects && (node.Use == NodeUse.Input || (controls && node.Use is NodeUse.Setpoint or NodeUse.Permit or NodeUse.Applied or NodeUse.Heartbeat)))
                {
                    problems.Add(key, $"is missing{(node.Use == NodeUse.Input ? "" : ", and an Active loop needs it")}. Set it to the tag's node id, as edge browse prints it.");
                }
            }
            else if (node.Address is not null)
            {
                named.Add(node);
            }

            foreach (var (below, wrong) in node.Node is null ? Problems(node) : AddressProblems(node, plc, connects).Concat(Problems(node)))
            {
                problems.Add($"{section}:{below}", wrong);
            }
        }

        CheckWriters(loop, named, section);
    }

    /// <summary>Two elements of one array are different tags.</summary>
    public static bool Overlap(NodeAddress a, NodeAddress b) => a.Whole.Equals(b.Whole) && (a.Part?.Index is not { } one || b.Part?.Index is not { } other || one == other);

    private void CheckWriters(ConfiguredLoop loop, List<LoopNode> named, string section)
    {
        var plc = loop.Options.Plc;
        var read = named.Where(node => !node.IsWritten).Select(node => (node.Key, Address: node.Address!)).ToList();
        var idle = named.FindAll(node => node.IsWritten && !node.IsWrittenIn(loop.Options.Mode));
        foreach (var node in named.Where(node => node.IsWrittenIn(loop.Options.Mode)))
        {
            var (key, address) = ($"{section}:{node.Key}", node.Address!);
            var writers = _written[(plc, address.Whole)] = _written.GetValueOrDefault((plc, address.Whole)) ?? [];
            if (writers.Find(other => Overlap(other.Address, address)).Writer is { } writer)
            {
                problems.Add(key, $"is {address}, which {writer} writes too. Give each its own tag.");
            }
            else if (read.Find(other => Overlap(other.Address, address)).Key is { } reader)
            {
                problems.Add(key, $"is {address}, which the loop also reads as {reader}, so Edge would follow its own echo. Give each its own tag.");
            }
            else if (idle.Find(other => Overlap(other.Address!, address)) is { } control)
            {
                problems.Add(key, $"is {address}, which is also {control.Key}, and an Advisory loop never writes that. Name a tag that is only shown.");
            }

            writers.Add((address, $"{node.Key} of loop '{loop.Name}'"));
        }
    }
}
