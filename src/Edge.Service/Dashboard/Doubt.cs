using Edge.Control.Signals;

namespace Edge.Service.Dashboard;

/// <summary>The alarms that question a probe whose readings pass the signal checks.</summary>
internal static class Doubt
{
    private static readonly string[] Kinds = ["suspect", "drift", "floor"];

    public static bool IsAbout(string code, Role role) => Kinds.Any(kind => code.Equals($"{kind}-{role}", StringComparison.OrdinalIgnoreCase));
}
