using Edge.Control.Laws;
using Edge.Control.Signals;

namespace Edge.Control.Loops;

/// <summary>Which of its type's meters a loop has.</summary>
internal static class LoopResources
{
    /// <summary>Each resource that the loop meters, by its best meter. Reports and trials count the first.</summary>
    public static IEnumerable<Resource> Metered(LoopType type, LoopOptions loop) => type.Resources
        .Where(resource => resource.Meter is { } role ? Has(loop, role) : loop.Handshake.Applied is not null)
        .DistinctBy(resource => resource.Name);

    /// <summary>The keys that would give a loop of this type a meter: Inputs:Power or Inputs:AirFlow.</summary>
    public static string Keys(LoopType type) => string.Join(" or ", type.Resources.Select(resource => resource.Key));

    private static bool Has(LoopOptions loop, Role meter) => loop.Inputs.ContainsKey(meter) || loop.ZoneInputs.Any(input => input.Role == meter);
}
