using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Service.Configuration;

namespace Edge.Service.Recording;

/// <summary>
/// Compares what two configurations of a loop mean, not how they are written. Mode, target, limits and signal checks are
/// left out, and so is an output that is named for the first time: what a loop learned in shadow is there when it goes active.
/// </summary>
internal static class ChangedKeys
{
    public static IEnumerable<string> Between(LoopOptions before, LoopOptions now, JsonSerializerOptions format)
    {
        var type = LoopTypes.Find(now.Type)!;
        Dictionary<string, JsonNode?> Tuning(LoopOptions loop) => JsonSerializer.SerializeToNode(loop.Tuning ?? type.CreateTuning(), format)!.AsObject().ToDictionary();
        Source? Output(LoopOptions loop) => loop.Output is { } output && type.Output is { } quantity
            ? new(Tag(loop, NodeUse.Setpoint), Tag(loop, NodeUse.Applied), PlantUnits.Factor(quantity, output.Unit, output.Strength)) : null;
        Source? Recycle(LoopOptions loop) => loop.Recycle is { } recycle
            ? new(Tag(loop, NodeUse.Setpoint, RecycleOptions.Zone), Tag(loop, NodeUse.Applied, RecycleOptions.Zone), PlantUnits.Factor(Quantity.WaterFlow, recycle.Unit)) : null;
        Dictionary<string, Source> Zones(LoopOptions loop) =>
            loop.Zones.ToDictionary(zone => zone.Key, zone => new Source(Tag(loop, NodeUse.Setpoint, zone.Key), Tag(loop, NodeUse.Applied, zone.Key), Output(loop)?.Factor ?? 1));
        Dictionary<string, Source> Inputs(LoopOptions loop) =>
            loop.NamedInputs.ToDictionary(input => input.Name, input => new Source(Tag(loop, NodeUse.Input, input.Name), null, Factor(input)));
        static double Factor(ZoneInput input) => PlantUnits.Factor(LoopRules.QuantityOf(input.Role), input.Options.Unit, input.Options.Strength);

        (string Key, bool Same)[] single =
        [
            ("SamplePeriod", before.SamplePeriod == now.SamplePeriod),
            ("Model", IsSameJson(before.ModelText, now.ModelText)),
            ("Output", Output(before) is not { } old || Output(now) is not { } present || old.Is(present)),
            ("Recycle", Recycle(before) is { } pump ? Recycle(now)?.Is(pump) == true : now.Recycle is null),
        ];
        return
        [
            .. single.Where(key => !key.Same).Select(key => key.Key),
            .. Under("Inputs", Inputs(before), Inputs(now), (a, b) => a.Is(b)),
            .. Under("Zones", Zones(before), Zones(now), (a, b) => a.Is(b)),
            .. Under("Tuning", Tuning(before), Tuning(now), JsonNode.DeepEquals),
        ];
    }

    private static IEnumerable<string> Under<T>(string section, Dictionary<string, T> before, Dictionary<string, T> now, Func<T, T, bool> same) => before.Keys.Union(now.Keys)
        .Where(key => !before.TryGetValue(key, out var old) || !now.TryGetValue(key, out var present) || !same(old, present))
        .Select(key => $"{section}:{key}");

    /// <summary>The node, the part of it and the scale.</summary>
    private static object? Tag(LoopOptions loop, NodeUse use, string name = "") =>
        LoopNodes.Of(loop).Find(use, name) is { } node ? (object?)(node with { Healthy = null }).Tag ?? node.Node : null;

    private static bool IsSameJson(string? a, string? b)
    {
        try
        {
            return a == b || (a is not null && b is not null && JsonNode.DeepEquals(JsonNode.Parse(a), JsonNode.Parse(b)));
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>Where a number comes from or goes to, and what one of it is in the program's own unit.</summary>
    private sealed record Source(object? Tag, object? ReadBack, double Factor)
    {
        public bool Is(Source other) => Agree(Tag, other.Tag) && Agree(ReadBack, other.ReadBack) && Math.Abs(Factor - other.Factor) <= 1e-9 * Factor;

        private static bool Agree(object? a, object? b) => a is null || b is null || a.Equals(b);
    }
}
