using Edge.Control.Loops;
using Edge.Control.Signals;

namespace Edge.Service.Dashboard;

/// <summary>Whether a probe's number may be taken at its face.</summary>
internal static class Doubt
{
    /// <summary>The alarms that question a probe whose readings pass the signal checks.</summary>
    private static readonly string[] Kinds = ["Suspect", "Drift", "Floor"];

    public static bool IsAbout(string code, Role role) => KindOf(code, $"{role}") is not null;

    /// <summary>A bad quality, else the kind of alarm that questions it: Suspect, Drift or Floor. Null for a sound probe.</summary>
    public static string? Of(ControlLoop loop, LoopInput input) => input.Quality is Quality.Good or Quality.Held
        ? loop.Alarms.Active.Select(alarm => KindOf(alarm.Code, input.Name)).FirstOrDefault(kind => kind is not null)
        : $"{input.Quality}";

    private static string? KindOf(string code, string input) =>
        Array.Find(Kinds, kind => code.Equals($"{kind}-{input}", StringComparison.OrdinalIgnoreCase));
}
