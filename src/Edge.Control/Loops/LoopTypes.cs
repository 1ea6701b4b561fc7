using Edge.Control.Laws;

namespace Edge.Control.Loops;

/// <summary>The values that a loop's <c>Type</c> may have.</summary>
public static class LoopTypes
{
    public static IReadOnlyList<LoopType> All { get; } =
    [
        .. typeof(LoopType).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(LoopType)) && !type.IsAbstract)
            .Select(type => (LoopType)Activator.CreateInstance(type, nonPublic: true)!).OrderBy(type => type.Name, StringComparer.Ordinal),
    ];

    public static LoopType? Find(string? name) => All.FirstOrDefault(type => type.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
}
