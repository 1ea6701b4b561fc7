using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Tags;
using Edge.Modbus;
using Edge.Opc;
using Edge.Service.Links;
using Edge.Service.Tags;

namespace Edge.Service.Configuration;

/// <summary>What a loop does with a tag.</summary>
internal enum NodeUse
{
    Input,
    Permit,
    Hold,
    Wash,
    InService,
    Applied,
    Healthy,
    LabValue,
    LabTime,
    Running,
    Setpoint,
    Heartbeat,
    Status,
    Request,
    Estimate,
}

/// <param name="Key">Below the loop, such as Inputs:WaterFlow:Node.</param>
/// <param name="Node">Null when the key is left out.</param>
/// <param name="Use">What the loop does with it.</param>
/// <param name="Name">The input's name, the zone (empty for the main output) or the estimate.</param>
/// <param name="Keys">Its Index, Field, Bit, Invert and Scale.</param>
internal sealed record LoopNode(string Key, string? Node, NodeUse Use, string Name = "", TagKeys? Keys = null)
{
    /// <summary>The key without a last Node, such as Inputs:WaterFlow.</summary>
    public string Entry => Use is NodeUse.Input or NodeUse.Setpoint ? Key[..^":Node".Length] : Key;

    /// <summary>The scale that it takes when it has none of its own.</summary>
    public ScaleOptions? UsualScale { get; init; }

    public LoopNode? Healthy { get; init; }

    public bool IsWritten => Use >= NodeUse.Setpoint;

    /// <summary>Whether a loop in this mode really writes it.</summary>
    public bool IsWrittenIn(LoopMode mode) => mode == LoopMode.Advisory ? Use is NodeUse.Estimate or NodeUse.Status : mode == LoopMode.Active && IsWritten;

    public bool IsFlag => Use is NodeUse.Permit or NodeUse.Hold or NodeUse.Wash or NodeUse.InService or NodeUse.Healthy;

    public bool IsQuantity => Use is NodeUse.Input or NodeUse.Applied or NodeUse.LabValue or NodeUse.Setpoint or NodeUse.Estimate;

    /// <summary>With the part that its keys pick. Null when the key is left out, or holds no node id.</summary>
    public NodeAddress? Address =>
        Node is not null && NodeAddress.TryParse(Node, out var whole, out _) ? whole.With(new TagPart(Keys?.Index, Keys?.Field, Keys?.Bit, IsTime: Use == NodeUse.LabTime)) : null;

    /// <summary>Null when the key is left out, or holds no register.</summary>
    public ModbusAddress? ModbusAddress =>
        Node is not null && Register.IsMeant(Node) && Register.TryParse(Node, out var register, out _) ? new(register, Keys?.Bit) : null;

    /// <summary>In whichever protocol the key is written. The configuration's rules see that it is its PLC's.</summary>
    private TagAddress? AnyAddress => Address is { } node ? new OpcAddress(node) : ModbusAddress;

    public PlcTag? Tag => AnyAddress is { } address ? new(address, Keys?.Invert ?? false, Keys?.Scale ?? UsualScale, Healthy?.Tag) : null;

    /// <summary>A key that holds a node id, or the long form of one.</summary>
    public static LoopNode In(ITagSection section, string key, string? node, NodeUse use, string name = "") =>
        new(key, node, use, name, section.LongForms.Count == 0 ? null : section.LongForms.GetValueOrDefault(Normal(key)));

    /// <summary>The binder takes a key in any case, and a role with spaces around it.</summary>
    public static string Normal(string key) => string.Join(':', key.ToLowerInvariant().Split(':', StringSplitOptions.TrimEntries));
}

/// <summary>The keys of a loop that name a tag.</summary>
internal static class LoopNodes
{
    public static IEnumerable<LoopNode> Of(LoopOptions loop)
    {
        var (handshake, scale) = (loop.Handshake, loop.Output?.Scale);
        LoopNode Applied(string key, string? node, string zone, ScaleOptions? usual) => LoopNode.In(loop, key, node, NodeUse.Applied, zone) with { UsualScale = usual };
        return
        [
            .. loop.NamedInputs.SelectMany(input => OfInput(loop, input.Key, input.Name, input.Options)),
            new("Output:Node", loop.Output?.Node, NodeUse.Setpoint, "", loop.Output),
            LoopNode.In(loop, "Handshake:Permit", handshake.Permit, NodeUse.Permit),
            Applied("Handshake:Applied", handshake.Applied, "", scale),
            LoopNode.In(loop, "Handshake:Heartbeat", handshake.Heartbeat, NodeUse.Heartbeat),
            LoopNode.In(loop, "Handshake:Status", handshake.Status, NodeUse.Status),
            LoopNode.In(loop, "Handshake:Request", handshake.Request, NodeUse.Request),
            LoopNode.In(loop, "Handshake:Hold", handshake.Hold, NodeUse.Hold),
            LoopNode.In(loop, "Handshake:Wash", handshake.Wash, NodeUse.Wash),
            LoopNode.In(loop, "Handshake:InService", handshake.InService, NodeUse.InService),
            .. loop.Zones.Select(zone => new LoopNode($"Zones:{zone.Key}:Node", zone.Value.Node, NodeUse.Setpoint, zone.Key, zone.Value) { UsualScale = scale }),
            .. loop.Zones.Select(zone => Applied($"Zones:{zone.Key}:Applied", zone.Value.Applied, zone.Key, zone.Value.Scale ?? scale)),
            .. loop.Recycle is not { } recycle ? Array.Empty<LoopNode>() :
                [new("Recycle:Node", recycle.Node, NodeUse.Setpoint, RecycleOptions.Zone, recycle), Applied("Recycle:Applied", recycle.Applied, RecycleOptions.Zone, recycle.Scale)],
            .. loop.Estimates.Select(estimate => LoopNode.In(loop, $"Estimates:{estimate.Key}", estimate.Value, NodeUse.Estimate, estimate.Key)),
        ];
    }

    /// <summary>Null when the key is left out.</summary>
    public static PlcTag? Tag(LoopOptions loop, NodeUse use, string name = "") => Of(loop).Find(use, name)?.Tag;

    public static LoopNode? Find(this IEnumerable<LoopNode> nodes, NodeUse use, string name = "") => nodes.FirstOrDefault(node => node.Use == use && node.Name == name);

    /// <summary>The loop for one entry of its Units. The tuning is shared, since no law changes it.</summary>
    public static LoopOptions ForUnit(LoopOptions loop, string unit)
    {
        string? Fill(string? text) => text?.Replace("{unit}", unit, StringComparison.Ordinal);
        InputOptions? FillInput(InputOptions? input) => input is null ? null : input with
        {
            Node = Fill(input.Node),
            Field = Fill(input.Field),
            Healthy = Fill(input.Healthy),
            Column = Fill(input.Column),
            Lab = input.Lab is { } lab ? lab with { Value = Fill(lab.Value), Time = Fill(lab.Time) } : null,
        };
        var handshake = loop.Handshake;
        return loop with
        {
            Units = [],
            Trial = loop.Trial is { } trial ? trial with { Place = loop.Units.IndexOf(unit) } : null,
            Plc = Fill(loop.Plc),
            Model = Fill(loop.Model),
            Inputs = loop.Inputs.ToDictionary(input => input.Key, input => FillInput(input.Value)!),
            LongForms = loop.LongForms.ToDictionary(form => form.Key, form => form.Value with { Node = Fill(form.Value.Node), Field = Fill(form.Value.Field) }),
            Output = loop.Output is { } output ? output with { Node = Fill(output.Node) } : null,
            Zones = loop.Zones.ToDictionary(zone => zone.Key, zone => zone.Value with
            {
                Node = Fill(zone.Value.Node),
                Applied = Fill(zone.Value.Applied),
                AirFlow = FillInput(zone.Value.AirFlow),
                Oxygen = FillInput(zone.Value.Oxygen),
            }),
            Recycle = loop.Recycle is { } recycle ? recycle with { Node = Fill(recycle.Node), Applied = Fill(recycle.Applied) } : null,
            Estimates = loop.Estimates.ToDictionary(estimate => estimate.Key, estimate => Fill(estimate.Value)!),
            Handshake = handshake with
            {
                Permit = Fill(handshake.Permit),
                Applied = Fill(handshake.Applied),
                Heartbeat = Fill(handshake.Heartbeat),
                Status = Fill(handshake.Status),
                Request = Fill(handshake.Request),
                Hold = Fill(handshake.Hold),
                Wash = Fill(handshake.Wash),
                InService = Fill(handshake.InService),
            },
        };
    }

    private static IEnumerable<LoopNode> OfInput(LoopOptions loop, string key, string name, InputOptions input)
    {
        var healthy = LoopNode.In(loop, $"{key}:Healthy", input.Healthy, NodeUse.Healthy, name);
        return
        [
            new($"{key}:Node", input.Node, NodeUse.Input, name, input) { Healthy = healthy },
            healthy,
            LoopNode.In(loop, $"{key}:Lab:Value", input.Lab?.Value, NodeUse.LabValue, name),
            LoopNode.In(loop, $"{key}:Lab:Time", input.Lab?.Time, NodeUse.LabTime, name),
        ];
    }
}
