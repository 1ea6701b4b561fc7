using Edge.Control.Laws;

namespace Edge.Control.Signals;

/// <summary>A zone's own air meter or DO probe, as it is configured. With an empty zone, it is one of the loop's Inputs.</summary>
internal sealed record ZoneInput(string Zone, Role Role, InputOptions Options)
{
    /// <summary>In the journal, in alarms and for --map: AirFlow_tank3.</summary>
    public string Name => NameOf(Role, Zone);

    /// <summary>Below the loop: Zones:tank3:AirFlow.</summary>
    public string Key => Zone.Length == 0 ? $"Inputs:{Role}" : $"Zones:{Zone}:{Role}";

    public static string NameOf(Role role, string zone) => zone.Length == 0 ? $"{role}" : $"{role}_{zone}";

    public LoopInput Create(TimeSpan samplePeriod) => new(Role, InputUse.Auxiliary, Options, samplePeriod) { Zone = Zone };
}
