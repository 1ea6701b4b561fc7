using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Control.Aeration;
using Edge.Control.Guard;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Tags;
using Edge.Control.Trials;

namespace Edge.Control.Loops;

public enum LoopMode
{
    Shadow,
    Active,

    /// <summary>Computes as in shadow, and writes its estimates and its status. It never writes what the PLC controls by.</summary>
    Advisory,
}

/// <summary>One entry of <c>Edge:Loops</c>.</summary>
public sealed record LoopOptions : ITagSection
{
    [Description("What the loop does.")]
    public string? Type { get; set; }

    [Description("The key under Plcs that serves the loop's tags. It may be left out when there is only one.")]
    public string? Plc { get; set; }

    [Description("Shadow computes and records, and writes nothing at all. Advisory also writes the Estimates and the Status. Active controls.")]
    public LoopMode Mode { get; set; }

    [Description("The time between cycles, from 00:00:00.1 to 01:00:00.")]
    public TimeSpan SamplePeriod { get; set; } = TimeSpan.FromMinutes(1);

    [Description("The wanted outlet ammonium or nitrite, in mg N/L. A Target input replaces it.")]
    [Range(0.0, 50.0, MinimumIsExclusive = true)]
    public double? Target { get; set; }

    [Description("What the discharge permit allows of the outlet. Passing a limit raises an alarm, and reports count it. Limits never steer.")]
    public LimitOptions? Limits { get; set; }

    [Description("Repeats the loop once for each entry, with {unit} replaced in its name, its Plc, its nodes and its Model.")]
    public List<string> Units { get; set; } = [];

    [Description("The probes, by role.")]
    public Dictionary<Role, InputOptions> Inputs { get; set; } = [];

    [Description("The setpoint that the loop writes, and its limits.")]
    public OutputOptions? Output { get; set; }

    [Description("Further aerated zones, each with a setpoint of its own.")]
    public Dictionary<string, ZoneOptions> Zones { get; set; } = [];

    [Description("The internal recycle as a further setpoint, for a lane with Tuning:Tanks.")]
    public RecycleOptions? Recycle { get; set; }

    [Description("The tags through which the PLC keeps the last word.")]
    public HandshakeOptions Handshake { get; set; } = new();

    [Description("Makes the loop take turns with the plant's own control, so that edge report can measure the saving.")]
    public TrialOptions? Trial { get; set; }

    [Description("Estimates to show on the SCADA screens: each name, or Setpoint, with the node id that it is written to.")]
    [Tag]
    public Dictionary<string, string> Estimates { get; set; } = [];

    [Description("The raw number that is written for an estimate that is not known. Without it: NaN, or the far end of an integer's range.")]
    public double? UnknownEstimate { get; set; }

    [Description("A model file from edge identify, relative to the configuration file.")]
    public string? Model { get; set; }

    /// <summary>The contents of the model file. Whoever loads the configuration reads it, since a loop does no I/O.</summary>
    [Browsable(false)]
    public string? ModelText { get; set; }

    /// <summary>The IANA name of the plant's time zone; null for UTC. Whoever loads the configuration copies it from <c>Edge:TimeZone</c>.</summary>
    [Browsable(false)]
    public string? TimeZone { get; set; }

    /// <summary>The node ids that were written as objects, by their path below the loop in lower case. Whoever loads the configuration fills it.</summary>
    [Browsable(false)]
    public Dictionary<string, TagOptions> LongForms { get; set; } = [];

    /// <summary>An object of the class that the loop's type creates; null for its defaults.</summary>
    [Description("The settings of the loop's type.")]
    public object? Tuning { get; set; }

    /// <summary>Only for tests, which must show what the guard is worth.</summary>
    internal bool Unguarded { get; init; }

    /// <summary>The loop runs over an export, where neither a grab sample nor a retrial can settle a doubt about a probe's level.</summary>
    internal bool IsOnRecord { get; init; }

    /// <summary>Those that are stated, else the plan's own aims.</summary>
    internal LimitOptions LimitsInForce => new()
    {
        Daily = Limits?.Daily ?? (Tuning as AerationTuning)?.DailyLimit,
        Peak = Limits?.Peak ?? (Tuning as AerationTuning)?.PeakLimit,
    };
    /// <summary>The zones' own meters and probes, in the order of the zones' names.</summary>
    internal IEnumerable<ZoneInput> ZoneInputs => Zones.OrderBy(zone => zone.Key, StringComparer.Ordinal).SelectMany(zone => zone.Value.Inputs(zone.Key));

    /// <summary>The loop's own inputs, whose zone is empty, and then the zones'.</summary>
    internal IEnumerable<ZoneInput> NamedInputs => Inputs.Select(input => new ZoneInput("", input.Key, input.Value)).Concat(ZoneInputs);

    /// <summary>The key under which an output is configured.</summary>
    internal string KeyOf(string zone) => zone.Length == 0 ? nameof(Output) : Zones.ContainsKey(zone) ? $"{nameof(Zones)}:{zone}" : nameof(Recycle);
}

/// <summary>A loop's <c>Handshake</c>.</summary>
public sealed record HandshakeOptions
{
    [Description("Read: true while the PLC lets Edge control.")]
    [Tag]
    public string? Permit { get; set; }

    [Description("Read: the setpoint that the PLC really uses.")]
    [Tag]
    public string? Applied { get; set; }

    [Description("Written: counts up after every good cycle.")]
    [Tag]
    public string? Heartbeat { get; set; }

    [Description("Written: 0 normal, 1 failure, 2 function check, 3 out of specification, 4 maintenance required.")]
    [Tag]
    public string? Status { get; set; }

    [Description("Written: true while Edge wants the loop. A Trial takes its turns through it.")]
    [Tag]
    public string? Request { get; set; }

    [Description("Read: true while a probe is being cleaned or calibrated.")]
    [Tag]
    public string? Hold { get; set; }

    [Description("Read: true during a backwash.")]
    [Tag]
    public string? Wash { get; set; }

    [Description("Read: false while the unit is drained or on standby. Edge then neither controls nor learns, and raises no alarm of the process.")]
    [Tag]
    public string? InService { get; set; }

    [Description("The longest that Hold or Wash may last before the loop is handed back to the PLC.")]
    public TimeSpan HoldFor { get; set; } = TimeSpan.FromHours(4);
}
