using System.Text.RegularExpressions;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Historian.Exports;
using MathNet.Numerics.Statistics;

namespace Edge.Studies.Assessing;

/// <summary>What is proposed for an input.</summary>
/// <param name="Column">Its name, or a sum of several.</param>
/// <param name="Unit">Null where the export states none that Edge knows.</param>
/// <param name="IsSetpoint">Whether a setpoint stands in for a probe.</param>
internal sealed record ProposedInput(string Column, string? Unit, bool IsSetpoint = false);

/// <summary>Guesses from their names and units what the columns of a lane's export are. What it cannot tell, it leaves out.</summary>
internal sealed partial class ColumnRoles
{
    // Words of English, German, French, Dutch and Spanish tag names. Each must be a whole word, with or without a number behind it.
    private const string Ammonium = @"nh4n?|nh3n?|amm|am+oni\p{L}*|amonio";
    private const string Oxygen = @"do|od|o2|ox[iy]g\p{L}*|sauerstoff\p{L}*|zuurstof";
    private const string Air = @"air|airflow|luft|luftmenge|lucht|aire|blower";
    private const string Power = "power|kw|leistung|puissance|vermogen|potencia";
    private const string Temperature = @"temp|temp[eé]ratu\p{L}*";
    private const string Flow = @"q|flow|flowrate|inflow|durchfluss|zulaufmenge|d[eé]bit|debiet|caudal";
    private const string Return = @"ras|return|r[uü]e?cklauf\p{L}*|retour\p{L}*";
    private const string Recycle = @"i?mlr|recycle|re[cz]ir[ck]\p{L}*";
    private const string Inlet = "in|inlet|influent|inf|inflow|feed|raw|water|zulauf|entr[eé]e|entrada";
    private const string Outlet = "out|outlet|effluent|eff|ablauf|sortie|salida";
    private const string Setpoint = @"sp|setpoint|set|soll\p{L}*|consigne?a?|target|remote|applied";
    private const string NoMeasurement = "valve|pressure|speed|status|alarm|quality|load|hours|limit";
    private const string Waste = "was|waste|sludge|dose|methanol|bypass";

    /// <summary>mg N/L. Sewage has more, and what leaves a lane that nitrifies has less.</summary>
    private const double Sewage = 15;

    /// <summary>mg/L. A probe that reads less on average stands in a tank without air.</summary>
    private const double Unaerated = 0.15;

    private readonly List<Candidate> _left;

    public ColumnRoles(PlantRecord record)
    {
        _left = [.. record.Columns.Where(column => column.Values.Any(double.IsFinite)).Select(column => new Candidate(column))];
        var measured = _left.FindAll(one => !one.Says(NoMeasurement) && !one.Says(Setpoint));
        Candidate[] Find(Func<Candidate, bool> test) => [.. measured.Where(_left.Contains).Where(test)];

        var ammonium = Find(one => one.Says(Ammonium) && one.MayBe(Quantity.Ammonium));
        static bool IsInlet(Candidate one) => !one.Says(Outlet) && (one.Says(Inlet) || one.Mean > Sewage);
        var outlet = ammonium.Where(one => !IsInlet(one)).OrderBy(one => one.Mean).FirstOrDefault();
        Take(Role.AmmoniumOut, outlet);
        Take(Role.AmmoniumIn, ammonium.FirstOrDefault(IsInlet));

        TakeOxygen();
        Take(Role.Temperature, Find(one => (one.Says(Temperature) || one.IsIn(Quantity.Temperature)) && !one.Says(Air)).FirstOrDefault());
        Take(Role.Power, Parts(Find(one => (one.Says(Power) && one.MayBe(Quantity.Power)) || one.IsIn(Quantity.Power))));

        static bool IsAir(Candidate one) => (one.Says(Air) && one.MayBe(Quantity.AirFlow)) || (one.IsIn(Quantity.AirFlow) && !one.IsIn(Quantity.WaterFlow));
        Take(Role.AirFlow, Parts(Find(one => IsAir(one) && !one.Says(Temperature))));

        var water = Find(one => one.MayBe(Quantity.WaterFlow) && !IsAir(one));
        Take(Role.ReturnFlow, water.FirstOrDefault(one => one.Says(Return)));
        Take(Role.RecycleFlow, water.Where(_left.Contains).FirstOrDefault(one => one.Says(Recycle)));
        var feeds = water.Where(one => (one.Says(Flow) || one.IsIn(Quantity.WaterFlow)) && !one.Says($"{Return}|{Recycle}|{Waste}")).ToList();
        var feed = feeds is [var only] ? only : feeds.Find(one => one.Says(Inlet));
        Take(Role.WaterFlow, feed);

        if (outlet is not null)
        {
            var factor = PlantUnits.Factor(Quantity.Ammonium, Inputs[Role.AmmoniumOut].Unit);
            MeanAmmonium = factor * (outlet.MeanBy(feed) is var weighted && double.IsFinite(weighted) ? weighted : outlet.Mean);
        }

        Unused = [.. _left.Select(one => one.Column.Name)];
    }

    public Dictionary<Role, ProposedInput> Inputs { get; } = [];

    /// <summary>The DO columns before the last, which is the Oxygen input.</summary>
    public List<(string Name, ProposedInput Oxygen)> Zones { get; } = [];

    public IReadOnlyList<string> Unused { get; }

    /// <summary>Weighted by flow, mg N/L; NaN without an outlet probe.</summary>
    public double MeanAmmonium { get; } = double.NaN;

    /// <summary>0.5 to 3 mg/L, or wider where the plant's own DO often is.</summary>
    public (double Min, double Max) OxygenRange { get; private set; } = (0.5, 3);

    /// <summary>A total beside its parts would count twice, and parts in different units cannot be added.</summary>
    private static Candidate[] Parts(Candidate[] found) => Array.Find(found, one => one.Says("total|tot|sum|gesamt")) is { } total
        ? [total]
        : Array.FindAll(found, one => one.Column.Unit == found[0].Column.Unit);

    [GeneratedRegex(@"[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=[\p{Lu}\p{N}])(?=\p{Lu}\p{Ll})|(?<=\p{N})(?=\p{Lu}{2})")]
    private static partial Regex WordBreak();

    private void TakeOxygen()
    {
        var all = _left.FindAll(one => one.Says(Oxygen) && !one.Says(NoMeasurement) && one.MayBe(Quantity.Concentration) && one.Mean > Unaerated);
        var probes = all.FindAll(one => !one.Says(Setpoint));
        if ((probes.Count > 0 ? probes : all) is not [.. var before, var last] chosen)
        {
            return;
        }

        Take(Role.Oxygen, last);
        Inputs[Role.Oxygen] = Inputs[Role.Oxygen] with { IsSetpoint = probes.Count == 0 };
        Zones.AddRange(before.Select((zone, i) => ($"zone{i + 1}", Inputs[Role.Oxygen] with { Column = zone.Column.Name })));
        _left.RemoveAll(before.Contains);

        var readings = chosen.SelectMany(one => one.Column.Values).Where(double.IsFinite).ToArray();
        OxygenRange = (Math.Clamp(Math.Round(readings.Quantile(0.25), 1), 0.2, 0.5), Math.Clamp(Math.Ceiling(readings.Quantile(0.9)), 3, 6));
    }

    private void Take(Role role, params Candidate?[] found)
    {
        if (found.OfType<Candidate>().ToList() is not [var first, ..] parts)
        {
            return;
        }

        // No lane's water is as warm as 40 °C.
        var unit = first.IsIn(LoopRules.QuantityOf(role)) ? first.Column.Unit : role == Role.Temperature && first.Mean > 40 ? "F" : null;
        Inputs[role] = new ProposedInput(string.Join('+', parts.Select(part => part.Column.Name)), unit);
        _left.RemoveAll(parts.Contains);
    }

    private sealed class Candidate(RecordColumn column)
    {
        private readonly string _words = WordBreak().Replace(column.Name, " ").Replace('₄', '4').Replace('₂', '2');

        public RecordColumn Column => column;

        public double Mean { get; } = column.Values.Where(double.IsFinite).Mean();

        public bool Says(string words) => Regex.IsMatch(_words, $@"\b({words})\d*\b", RegexOptions.IgnoreCase);

        public bool IsIn(Quantity quantity) => column.Unit is not null && double.IsFinite(PlantUnits.Factor(quantity, column.Unit));

        /// <summary>False only where its unit is known to be another quantity's, or a share.</summary>
        public bool MayBe(Quantity quantity) => IsIn(quantity) || (column.Unit != "%" && !Enum.GetValues<Quantity>().Any(IsIn));

        public double MeanBy(Candidate? weights)
        {
            var pairs = column.Values.Zip(weights?.Column.Values ?? []).Where(pair => double.IsFinite(pair.First * pair.Second)).ToList();
            return pairs.Sum(pair => pair.First * pair.Second) / pairs.Sum(pair => pair.Second);
        }
    }
}
