using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Studies.Probes.Sheets;

namespace Edge.Studies.Probes;

/// <summary>One analyser often serves several loops. What is said of it for one loop is said for them all.</summary>
internal static class SharedProbes
{
    /// <summary>The other loops that read the tag of any of these entries, each with the entries in its own roles and units.</summary>
    public static IEnumerable<(string Loop, List<GivenEntry> Entries)> Of(EdgeConfiguration configuration, SampleDesk desk, IReadOnlyList<GivenEntry> entries)
    {
        foreach (var other in configuration.Loops.Where(loop => loop.Name != desk.Loop.Name && loop.Options.Plc == desk.Loop.Options.Plc))
        {
            var twins =
                from own in desk.Probes
                let address = LoopNodes.Tag(desk.Loop.Options, NodeUse.Input, $"{own.Role}")?.Address
                where address is not null
                from role in other.Options.Inputs.Keys
                where address.Equals(LoopNodes.Tag(other.Options, NodeUse.Input, $"{role}")?.Address)
                from twin in other.Create().Inputs
                where twin.Role == role && twin.Watch is not null
                from given in entries
                where given.Entry.Role == own.Role
                select given with { Entry = For(twin, own, given.Entry) };
            if (twins.ToList() is { Count: > 0 } shared)
            {
                yield return (other.Name, shared);
            }
        }
    }

    private static LabEntry For(LoopInput twin, LoopInput own, LabEntry entry) => entry with { Role = twin.Role, Value = entry.Value * (own.Factor / twin.Factor) };
}
