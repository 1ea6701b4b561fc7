using Edge.Control.Aeration;
using Edge.Control.Intermittent;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Historian.Exports;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Service.Recording;
using Edge.Studies.Assessing;

namespace Edge.Studies.Replay;

/// <summary>Runs a configured loop in shadow over a plant's record. Each row is a sample, and a column is in the unit of its input.</summary>
internal sealed class RecordReplay
{
    private const string Applied = "Applied";
    private const string Hold = "Hold";
    private const string Wash = "Wash";
    private const string InService = "InService";

    private readonly PlantRecord _rows;
    private readonly (int Slot, double[] Values)[] _sources;

    /// <param name="configured">The loop. Its mode does not matter.</param>
    /// <param name="record">The plant's history.</param>
    /// <param name="mapped">The columns that --map names, or that are named as their role.</param>
    public RecordReplay(ConfiguredLoop configured, PlantRecord record, Dictionary<string, RecordColumn> mapped)
    {
        var (options, type) = (configured.Options, LoopTypes.Find(configured.Options.Type)!.For(configured.Options.Inputs.Keys));
        Columns = new Dictionary<string, RecordColumn>(mapped);
        var absent = options.Inputs.Keys.Where(role => !Columns.ContainsKey($"{role}")).ToList();
        var plans = options.Tuning is AerationTuning { Plans: true };
        var needed = absent.Where(role => role == Role.Target || LoopRules.IsRequired(type, role) || (plans && role == Role.WaterFlow)).ToList();
        if (needed.Count > 0)
        {
            throw new UsageException(
            [
                .. needed.Select(role => $"{record.Source} has no column {(options.Inputs[role].Column is { } named ? $"'{named}' " : "")}for {role}, which loop '{configured.Name}' needs. Name it with --map {role}=COL."),
                $"Its columns are: {string.Join(", ", record.Columns.Select(column => column.Name))}.",
            ]);
        }

        // A record much finer than the sample period is averaged. Any other is sampled as it was logged.
        var names = Columns.Values.Select(column => column.Name).ToList();
        _rows = record.Step < options.SamplePeriod / 1.5 && record.Rows > 1 ? record.Select(names).Resample(options.SamplePeriod) : record.Select(names);
        var period = _rows.Step >= LoopRules.ShortestPeriod ? _rows.Step : options.SamplePeriod;
        if (period > LoopRules.LongestPeriod)
        {
            throw new UsageException($"{record.Source} has a row every {Spell.Duration(period)}, and a loop needs one at least every hour. Export it at a finer step.");
        }

        Loop = new ControlLoop(configured.Name, options with
        {
            Mode = LoopMode.Shadow,
            IsOnRecord = true,
            Handshake = options.Handshake with { InService = options.Handshake.InService ?? (Columns.ContainsKey(InService) ? InService : null) },
            SamplePeriod = period,
            Inputs = options.Inputs.Where(input => !absent.Contains(input.Key)).ToDictionary(),
            Zones = options.Zones.ToDictionary(zone => zone.Key, zone => zone.Value with
            {
                AirFlow = Columns.ContainsKey(ZoneInput.NameOf(Role.AirFlow, zone.Key)) ? zone.Value.AirFlow : null,
                Oxygen = Columns.ContainsKey(ZoneInput.NameOf(Role.Oxygen, zone.Key)) ? zone.Value.Oxygen : null,
            }),
        });
        Bridging = BridgeScore.For(Loop);
        (Record, Hindcasts) = (new LoopRecord(Loop), HindcastScore.For(Loop));
        var meter = Loop.Inputs.FirstOrDefault(input => input.Role == Role.WaterFlow);
        Misfit = DrawnLane.Of(Loop)?.Misfit(ValuesOf($"{Role.WaterFlow}").Select(meter!.ToInternal));
        Warnings =
        [
            .. Misfit is null ? Array.Empty<string>() : [Misfit],
            .. options.NamedInputs.Select(input => input.Name).Where(name => !Columns.ContainsKey(name))
                .Select(role => $"The record has no column for {role}, so the loop runs without it. To use one, add --map {role}=COL."),
            .. period > options.SamplePeriod * 1.5 ? [$"The record has a row every {Spell.Duration(period)}, so the loop is sampled at that period, not at its own."] : Array.Empty<string>(),
            .. options.NamedInputs.Where(input => input.Options.Column is { } named && record.Find(named) is null)
                .Select(input => $"The record has no column '{input.Options.Column}', which the configuration names for {input.Name}."
                    + (Columns.TryGetValue(input.Name, out var taken) ? $" Column '{taken.Name}' is used." : "")),
            .. Columns.Where(flag => flag.Key is Hold or Wash or InService && flag.Value.Values.Any(double.IsNaN))
                .Select(flag => $"Column '{flag.Value.Name}' has rows without a value. In those, {flag.Key} stays as it was."),
            .. Loop.AllInputs.Select(UnitWarning).OfType<string>(),
            .. Hindcasts is null ? [] : Loop.Outputs.Select(output => output.Zone).Where(zone => !Columns.ContainsKey(AppliedName(zone))).Select(UnmappedWarning).OfType<string>(),
            .. Loop.Warnings(),
            .. type.OutputKind == OutputKind.Oxygen && ShowsTurns() ? [$"{TurnsWatch.Alarm.Cause} {TurnsWatch.Alarm.Action}"] : Array.Empty<string>(),
        ];

        string?[] slots =
        [
            .. Loop.Inputs.Select(input => input.Name), null, Hold, Wash,
            .. Loop.Outputs.Select(output => AppliedName(output.Zone)),
            .. Loop.ZoneInputs.Select(input => input.Name),
        ];
        _sources =
        [
            .. slots.Index().Where(slot => slot.Item is not null && Columns.ContainsKey(slot.Item))
                .Select(slot => (slot.Index, ValuesOf(slot.Item!))),
            .. Columns.Keys.Where(role => role == InService).Select(role => (Loop.Readings.All.Length - 1, ValuesOf(role))),
        ];
    }

    public ControlLoop Loop { get; }

    /// <summary>Holds the cycle that <see cref="Run"/> has just yielded.</summary>
    public LoopRecord Record { get; }

    /// <summary>Complete once <see cref="Run"/> has ended. Null for a loop without Tanks.</summary>
    public HindcastScore? Hindcasts { get; }

    /// <summary>The same. Null for a loop without a virtual probe.</summary>
    public BridgeScore? Bridging { get; }

    /// <summary>The column that stands for each role, and for Applied, Hold, Wash and InService.</summary>
    public Dictionary<string, RecordColumn> Columns { get; }

    public IReadOnlyList<string> Warnings { get; }

    /// <summary>The warning that the loop's Tanks cannot be those of this record; null if they can.</summary>
    public string? Misfit { get; }

    public int Rows => _rows.Rows;

    /// <summary>What --map may name for this loop.</summary>
    public static IEnumerable<string> Roles(LoopOptions loop) =>
    [
        .. loop.NamedInputs.Select(input => input.Name), Applied, Hold, Wash, InService,
        .. loop.Zones.Keys.Concat(loop.Recycle is null ? [] : [RecycleOptions.Zone]).Select(AppliedName),
    ];

    /// <summary>Yields each row's time, once its cycle has run.</summary>
    public IEnumerable<DateTimeOffset> Run()
    {
        for (var row = 0; row < _rows.Rows; row++)
        {
            foreach (var (slot, values) in _sources)
            {
                Loop.Readings.All[slot] = double.IsNaN(values[row]) ? Reading.Bad : new Reading(values[row]);
            }

            Loop.Time = _rows.Times[row];
            Loop.Run(row == 0 ? Loop.Options.SamplePeriod : _rows.Times[row] - _rows.Times[row - 1]);
            Record.Fill();
            Hindcasts?.Add(_rows.Times[row]);
            Bridging?.Add(_rows.Times[row]);
            yield return _rows.Times[row];
        }
    }

    public static string AppliedName(string zone) => zone.Length == 0 ? Applied : $"{Applied}_{zone}";

    private double[] ValuesOf(string role)
    {
        var column = _rows.Column(Columns[role].Name);
        return role is Hold or Wash or InService ? Array.ConvertAll(column.AsFlag(), on => on ? 1.0 : 0) : column.Values;
    }

    /// <summary>Whether the plant's air went on and off at any time in the record.</summary>
    private bool ShowsTurns() => new[] { Applied, $"{Role.Oxygen}" }.Where(Columns.ContainsKey).Any(role =>
    {
        var watch = new TurnsWatch();
        foreach (var oxygen in ValuesOf(role))
        {
            watch.Add(oxygen, Loop.Options.SamplePeriod);
            if (watch.SeesTurns)
            {
                return true;
            }
        }

        return false;
    });

    private string? UnmappedWarning(string zone) =>
        zone == RecycleOptions.Zone && Loop.Options.Recycle is not null ? $"The record does not say what the recycle was. Name its column with --map {AppliedName(zone)}=COL."
        : Columns.ContainsKey(ZoneInput.NameOf(Role.Oxygen, zone)) ? null
        : !Loop.Readings.Has(Role.Oxygen) ? $"The lane's model needs the DO of {(zone.Length == 0 ? "the Output's zone" : $"zone {zone}")}. Name its probe's column with --map {AppliedName(zone)}=COL."
        : zone.Length > 0 ? $"Zone {zone} is taken to have had the DO of the Oxygen input. If it has a probe of its own, add --map {AppliedName(zone)}=COL."
        : null;

    private string? UnitWarning(LoopInput input)
    {
        var column = Columns[input.Name];
        var factor = column.Unit is null ? double.NaN : PlantUnits.Factor(LoopRules.QuantityOf(input.Role), column.Unit, input.Options.Strength);
        return double.IsNaN(factor) || factor == input.Factor ? null
            : $"The file gives column '{column.Name}' in {column.Unit}, but it is read in {input.Unit}, the Unit of {input.Name} in the configuration. If the file is right, change that.";
    }
}
