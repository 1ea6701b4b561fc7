using Edge.Control.Aeration;
using Edge.Control.Biomass;
using Edge.Control.Intermittent;
using Edge.Control.Laws;
using Edge.Control.Methanol;
using Edge.Control.Nitrifier;

namespace Edge.Control.Loops;

/// <summary>The values that a loop's <c>Type</c> may have.</summary>
public static class LoopTypes
{
    public static IReadOnlyList<LoopType> All { get; } =
        [new AerationLoopType(), new BiomassLoopType(), new IntermittentLoopType(), new MethanolLoopType(), new NitrifierLoopType()];

    public static LoopType? Find(string? name) => All.FirstOrDefault(type => type.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
