using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Service.Links;

namespace Edge.Service.Commissioning;

/// <summary>Finds parallel units that are given one meter. Each would take the total for its own, and dose or aerate for all of them.</summary>
internal static class SharedMeters
{
    private const int NamesShown = 3;

    private static readonly Quantity[] AddUp = [Quantity.WaterFlow, Quantity.AirFlow, Quantity.Power, Quantity.Methanol];

    public static IEnumerable<string> Warnings(IEnumerable<ConfiguredLoop> loops) =>
        from loop in loops
        from node in LoopNodes.Of(loop.Options)
        where IsMeter(node)
        group loop by (loop.Options.Plc, loop.Options.Type, node.Entry, node.Tag!.Address) into sharing
        where AreParallel([.. sharing])
        select $"{Names([.. sharing])} all read {sharing.Key.Entry} from {sharing.Key.Address}, and each takes it for its own. "
            + "If that is their total, give each its own tag with {unit}, or a Scale that takes one unit's share.";

    private static bool IsMeter(LoopNode node) =>
        node is { IsWritten: false, IsQuantity: true, Tag: not null }
        && Enum.TryParse<Role>(node.Entry.Split(':')[^1], out var role) && AddUp.Contains(LoopRules.QuantityOf(role));

    /// <summary>Loops that are written out one by one may be two tunings of one unit, unless their setpoints differ.</summary>
    private static bool AreParallel(List<ConfiguredLoop> loops) =>
        loops.Where(loop => loop.Template is not null).CountBy(loop => loop.Template!).Any(units => units.Value > 1)
        || loops.Select(loop => LoopNodes.Tag(loop.Options, NodeUse.Setpoint)?.Address).OfType<TagAddress>().Distinct().Count() > 1;

    private static string Names(List<ConfiguredLoop> loops) =>
        string.Join(", ", loops.Take(NamesShown).Select(loop => loop.Name)) + (loops.Count > NamesShown ? $" and {loops.Count - NamesShown} more" : "");
}
