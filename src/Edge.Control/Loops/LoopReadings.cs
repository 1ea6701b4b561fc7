using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Control.Supervision;

namespace Edge.Control.Loops;

/// <summary>All that comes from outside in one sample, in each tag's own unit. Values stay until they are set again.</summary>
public sealed class LoopReadings
{
    private readonly Role[] _roles;
    private readonly int _outputs;
    private readonly int _zoneInputs;
    private readonly bool _hasInService;
    private Reading _alwaysInService = Reading.Of(true);

    internal LoopReadings(Role[] roles, int outputs, int zoneInputs, bool hasInService)
    {
        (_roles, _outputs, _zoneInputs, _hasInService) = (roles, outputs, zoneInputs, hasInService);
        All =
        [
            .. roles.Select(_ => Reading.Bad),
            Reading.Of(false), Reading.Of(false), Reading.Of(false),
            .. Enumerable.Repeat(Reading.Bad, outputs + zoneInputs),
            .. Enumerable.Repeat(Reading.Of(true), hasInService ? 1 : 0),
        ];
    }

    public LinkState Link { get; set; }

    /// <summary>Each flag is set before the part of the cycle that it concerns.</summary>
    internal Stall Stall { get; set; }

    internal Rival Rival { get; set; }

    /// <summary>What the PLC said of a write that it refused. It only words an alarm, so the journal does without it.</summary>
    internal string? Refusal { get; set; }

    /// <summary>Grab samples and recalibrations. Unlike a reading, each is taken in once.</summary>
    internal LabPost Lab { get; } = new();

    /// <summary>
    /// Each input in the loop's order, then Permit, Hold, Wash, and Applied for each output.
    /// Where they are configured, each zone's AirFlow and Oxygen follow, and InService is last.
    /// </summary>
    public Reading[] All { get; }

    public ref Reading Permit => ref All[_roles.Length];

    public ref Reading Hold => ref All[_roles.Length + 1];

    public ref Reading Wash => ref All[_roles.Length + 2];

    public Span<Reading> Applied => All.AsSpan(_roles.Length + 3, _outputs);

    internal Span<Reading> OfZones => All.AsSpan(_roles.Length + 3 + _outputs, _zoneInputs);

    public ref Reading InService => ref _hasInService ? ref All[^1] : ref _alwaysInService;

    public ref Reading this[Role role] => ref All[Array.IndexOf(_roles, role)];

    public bool Has(Role role) => _roles.Contains(role);
}
