using System.Text.Encodings.Web;
using System.Text.Json;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Studies.Assessing;

namespace Edge.Host.Assessing;

/// <summary>The configuration that <c>edge init FILE</c> writes: one lane, with columns in place of a server and its nodes.</summary>
internal sealed class DeskTemplate
{
    private static readonly JsonSerializerOptions Readable = new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    private static readonly Role[] Needed = [Role.AmmoniumOut, Role.WaterFlow, Role.Oxygen];
    private static readonly Role[] Optional = [Role.AmmoniumIn, Role.Power, Role.AirFlow, Role.Temperature, Role.ReturnFlow, Role.RecycleFlow];

    private readonly ColumnRoles _roles;
    private readonly string? _timeZone;

    /// <param name="roles">What the export's columns seem to be.</param>
    /// <param name="arguments">The files and flags that edge assess needs to read the export and this file.</param>
    /// <param name="timeZone">The plant's, if it was given.</param>
    public DeskTemplate(ColumnRoles roles, IEnumerable<string> arguments, string? timeZone)
    {
        (_roles, _timeZone) = (roles, timeZone);
        Next = $"edge assess {string.Join(' ', arguments.Select(Quoted))} --report saving.html";
    }

    /// <summary>The command that gives the answer.</summary>
    public string Next { get; }

    public Dictionary<string, string> Columns => _roles.Inputs.ToDictionary(input => $"{input.Key}", input => input.Value.Column);

    /// <summary>The keys without which the file is refused.</summary>
    public IReadOnlyList<string> ToFillIn =>
    [
        .. Needed.Where(role => !_roles.Inputs.ContainsKey(role)).Select(role => $"Inputs:{role}:Column"),
        .. Needed.Concat(Optional).Where(LacksUnit).Select(role => $"Inputs:{role}:Unit"),
        "Tuning:Tanks",
    ];

    public string Text => $$"""
        // A lane for edge assess and edge replay, proposed from the columns of an export. It has no server and no nodes.
        // Complete each line that says FILL IN, and check the rest. Then run:
        //   {{Next.ReplaceLineEndings(" ")}}
        {
          "$schema": "./{{ConfigurationSchema.FileName}}",
          "Edge": {
            // The plant's clock, by which days and a tariff are counted.
            {{(_timeZone is null ? "// " : "")}}"TimeZone": {{Json(_timeZone ?? "Europe/Paris")}},
            "Loops": {
              "lane": {
        {{string.Join('\n', Loop().Select(line => $"        {line}"))}}
              },
            },
          },
        }

        """;

    public void Print(TextWriter text)
    {
        text.WriteLine("The roles are guessed from the columns' names, so check them:");
        foreach (var (role, input) in _roles.Inputs)
        {
            text.WriteLine($"  {role,-12} {input.Column}{(input.Unit is null ? "" : $", in {input.Unit}")}");
        }

        foreach (var zone in _roles.Zones)
        {
            text.WriteLine($"  {"Oxygen",-12} {zone.Oxygen.Column}, in a zone before that");
        }

        if (_roles.Unused.Count > 0)
        {
            text.WriteLine($"  {"Not used",-12} {Listed(_roles.Unused)}");
        }

        text.WriteLine($"Next: fill in {string.Join(", ", ToFillIn)}. Set Target to the mean ammonium that your permit allows. Then run");
        text.WriteLine($"  {Next}");
    }

    private static string Json(string? text) => JsonSerializer.Serialize(text, Readable);

    private static string Quoted(string word) => word.All(c => char.IsLetterOrDigit(c) || "-_.,/=:+".Contains(c)) ? word : $"\"{word}\"";

    private static string Listed(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(20)).ReplaceLineEndings(" ") + (names.Count > 20 ? $" and {names.Count - 20} more" : "");

    private static bool IsFlow(Role role) => LoopRules.QuantityOf(role) is Quantity.WaterFlow or Quantity.AirFlow;

    /// <summary>A flow's unit is never assumed. A setpoint may rest, so it is not checked for that.</summary>
    private static string Keys(Role role, ProposedInput? input)
    {
        var unit = input?.Unit ?? (IsFlow(role) ? null : PlantUnits.Names(LoopRules.QuantityOf(role))[0]);
        var rests = input is { IsSetpoint: true } ? ", \"StuckAfter\": \"00:00:00\"" : "";
        return $"{{ \"Column\": {Json(input?.Column)}, \"Unit\": {Json(unit)}{rests} }}";
    }

    private bool LacksUnit(Role role) => IsFlow(role) && (_roles.Inputs.TryGetValue(role, out var input) ? input.Unit is null : Needed.Contains(role));

    private IEnumerable<string> Loop() =>
    [
        "\"Type\": \"Aeration\",",
        $"// The mean ammonium to hold, in mg N/L. {(double.IsNaN(_roles.MeanAmmonium) ? "Set it to" : "This is the export's own mean. Raise it to")} what your permit allows.",
        $"\"Target\": {(double.IsNaN(_roles.MeanAmmonium) ? 2 : Math.Clamp(Math.Round(_roles.MeanAmmonium, 1), 0.1, 50))},",
        "// The discharge permit in mg N/L, for a day's mean and for any moment. The page counts the days over each.",
        "// \"Limits\": { \"Daily\": 5, \"Peak\": 10 },",
        "\"Inputs\": {",
        .. Needed.Concat(Optional).SelectMany(Input),
        "},",
        .. _roles.Unused.Count == 0 ? Array.Empty<string>() : [$"// Columns that are not used: {Listed(_roles.Unused)}."],
        "// The lowest DO that your sludge bears, and the highest that your blowers reach, in mg/L.",
        $"\"Output\": {{ \"Min\": {_roles.OxygenRange.Min}, \"Max\": {_roles.OxygenRange.Max} }},",
        .. _roles.Zones.Count == 0 ? Array.Empty<string>() :
        [
            "// The other DO columns, taken for zones before the Output's. Remove any that belongs to another lane.",
            "\"Zones\": {",
            .. _roles.Zones.Select(zone => $"  {Json(zone.Name)}: {{ \"Oxygen\": {Keys(Role.Oxygen, zone.Oxygen)} }},"),
            "},",
        ],
        "\"Tuning\": {",
        "  // From the drawings, in the order of flow, in m³, for the same lanes as WaterFlow. Split a long tank into several.",
        "  // A tank without a Zone has no air. Probe marks the tank of AmmoniumOut.",
        "  \"Tanks\": [",
        "    { \"Volume\": null },  // FILL IN, or remove it if the lane has no tank without air.",
        .. _roles.Zones.Select(zone => $"    {{ \"Volume\": null, \"Zone\": {Json(zone.Name)} }},  // FILL IN"),
        "    { \"Volume\": null, \"Zone\": \"Output\", \"Probe\": true },  // FILL IN",
        "  ],",
        "  // The usual return sludge and internal recycle in m³/h, unless they are inputs.",
        "  // \"ReturnFlow\": 750,",
        "  // \"RecycleFlow\": 1500,",
        "},",
    ];

    private IEnumerable<string> Input(Role role)
    {
        var units = PlantUnits.Names(LoopRules.QuantityOf(role));
        var fillUnit = LacksUnit(role) ? $"  // FILL IN the Unit: {string.Join(", ", units)}." : "";
        if (_roles.Inputs.TryGetValue(role, out var input))
        {
            return [$"  \"{role}\": {Keys(role, input)},{fillUnit}"];
        }

        return Needed.Contains(role)
            ? ["  // FILL IN the Column: no name was recognised.", $"  \"{role}\": {Keys(role, null)},{fillUnit}"]
            : [$"  // \"{role}\": {{ \"Column\": \"\", \"Unit\": \"{units[0]}\" }},"];
    }
}
