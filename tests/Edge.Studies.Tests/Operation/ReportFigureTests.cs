using System.Net;
using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Service.Recording;
using Edge.Studies.Operation;

namespace Edge.Studies.Tests.Operation;

/// <summary>Each report's headlines, computed again from the exported CSV, and the news that its first sentence must carry.</summary>
public sealed class ReportFigureTests : IDisposable
{
    private const string Limited = """{ "Tanks": [ { "Volume": 6000, "Zone": "Output" } ], "ReturnFlow": 800, "DailyLimit": 3, "PeakLimit": 3.5 }""";

    private readonly JournalledLoop _lane = new();

    public void Dispose() => _lane.Dispose();

    [Fact]
    public async Task The_headlines_of_a_loops_operation_are_those_of_its_CSV()
    {
        _lane.Json.Remove("Trial");
        _lane.Json["Tuning"] = JsonNode.Parse(Limited);
        _lane.Now = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);
        _lane.Permit = _ => _lane.Now.Hour > 2;
        _lane.Spoil = readings =>
        {
            var wave = 1 + (0.4 * Math.Sin(_lane.Now.Hour * Math.Tau / 24));
            readings[Role.WaterFlow] = new Reading(readings[Role.WaterFlow].Value * wave);
            readings[Role.AmmoniumOut] = _lane.Now.Hour == 20 ? Reading.Bad : new Reading(readings[Role.AmmoniumOut].Value * wave * _lane.Now.Day / 3);
        };
        await _lane.RunAsync(4);
        var (answer, page, csv) = (_lane.Answer(), Page(_lane.Report()), _lane.Export());

        var (outlet, flow, quality, times) = (csv["AmmoniumOut"], csv["WaterFlow"], csv.Text("AmmoniumOutQuality"), csv.Text("time"));
        var good = Enumerable.Range(0, csv.Rows).Where(row => quality[row] == "Good").ToList();
        double ByFlow(IEnumerable<int> rows) => rows.Sum(row => outlet[row] * flow[row]) / rows.Sum(row => flow[row]);
        var p95 = good.Select(row => outlet[row]).Order().ElementAt((int)Math.Ceiling(0.95 * good.Count) - 1);
        var days = good.GroupBy(row => times[row][..10]).Count(day => ByFlow(day) > 3);
        var controlled = 100.0 * csv.Text("State").Count(state => state is "Controlling" or "Degraded") / csv.Rows;

        Assert.InRange(days, 1, 3);
        Assert.Equal(good.Average(row => outlet[row]), Number(answer, "outletMean"), 1e-9);
        Assert.Equal(ByFlow(good), Number(answer.GetProperty("outlets")[0], "flowWeighted"), 1e-9);
        Assert.Equal(p95, Number(answer, "outletP95"), 0.001);
        Assert.Equal(good.Max(row => outlet[row]), Number(answer, "outletPeak"), 1e-9);
        Assert.Equal(days, Number(answer, "daysAboveLimit"));
        Assert.Equal(0.25 * good.Count(row => outlet[row] > 3.5), Number(answer, "hoursAboveLimit"), 1e-9);
        Assert.Equal(controlled, Number(answer, "controlledPercent"), 1e-9);
        Assert.Equal(0.25 * csv["AirFlow"].Sum(), Number(answer.GetProperty("resource"), "total"), 1e-3);
        Assert.Contains($"averaged {ByFlow(good):0.00} mg N/L by flow against a target of 2.5", page);
        Assert.Contains($"95th percentile</dt><dd><b>{p95:0.00} mg N/L", page);
        Assert.Contains($"<b>{csv["AirFlow"].Sum() / flow.Sum():G3} Nm³", page);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_corrected_mean_is_called_so_and_the_probes_own_stands_beside_it(bool withdrawn)
    {
        _lane.Json.Remove("Trial");
        _lane.Json["Inputs"]["AmmoniumOut"]["Lab"] = new JsonObject { ["MaxCorrection"] = 2 };
        _lane.OutletUnderEdge = 3.1;
        _lane.Spoil = readings =>
        {
            if (_lane.Now is { Hour: 15, Minute: 0 })
            {
                readings.Lab.Post(new LabEntry(Role.AmmoniumOut, LabAction.Result, _lane.Now.AddHours(-3), 2.3));
            }

            for (var day = 0; withdrawn && day < 8 && _lane.Now == JournalledLoop.Start.AddHours(190); day++)
            {
                readings.Lab.Post(new LabEntry(Role.AmmoniumOut, LabAction.Withdraw, JournalledLoop.Start.AddDays(day).AddHours(3)));
            }
        };
        await _lane.RunAsync(8);
        var (answer, page, csv) = (_lane.Answer(), Page(_lane.Report()), _lane.Export());

        var (raw, corrected) = (csv["AmmoniumOut"].Average(), csv["AmmoniumOut"].Average() + csv["AmmoniumOutCorrection"].Average());
        Assert.True(raw - corrected > 0.3, $"{raw} was corrected to {corrected}");
        Assert.Equal(corrected, Number(answer, "outletMean"), 1e-9);
        Assert.Equal(raw, Number(answer, "outletMeanRaw"), 1e-9);
        Assert.Contains($"averaged {corrected:0.00} mg N/L once corrected (the probe itself read {raw:0.00})", answer.GetProperty("summary").GetString());
        Assert.Contains("verdict caution", page);
        Assert.Contains("Ammonium, as the probe read", page);
        Assert.DoesNotContain("\"Measured\"", page);
        Assert.Equal(withdrawn, page.Contains("since withdrawn", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Hours_at_the_top_of_the_probes_range_count_against_the_Limits_and_a_day_out_of_service_does_not()
    {
        _lane.Json.Remove("Trial");
        _lane.Guarded = true;
        _lane.Json["Limits"] = JsonNode.Parse("""{ "Daily": 4, "Peak": 8 }""");
        (_lane.Json["Inputs"]["AmmoniumOut"]["Max"], _lane.Json["Handshake"]["InService"]) = (20, "i=3");
        _lane.Now = new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero);
        _lane.Spoil = readings =>
        {
            var (drained, topped) = (_lane.Now.Day == 3, _lane.Now is { Day: 4, Hour: < 6 });
            readings.InService = Reading.Of(!drained);
            readings[Role.AmmoniumOut] = drained ? new Reading(15) : topped ? new Reading(20.4) : readings[Role.AmmoniumOut];
        };
        await _lane.RunAsync(3);
        var answer = _lane.Answer();

        Assert.Contains("ToppedOut", _lane.Export().Text("AmmoniumOutQuality"));
        Assert.Equal((1, 6, 20.4), (Number(answer, "daysAboveLimit"), Number(answer, "hoursAboveLimit"), Number(answer, "outletPeak")));
        var idle = answer.GetProperty("notControlled")[0];
        Assert.Equal(("The unit is out of service.", 24), (idle.GetProperty("reason").GetString(), Number(idle, "hours")));
    }

    [Fact]
    public async Task A_probe_that_is_not_believed_is_left_out_and_the_first_sentence_says_for_how_long()
    {
        _lane.Json.Remove("Trial");
        (_lane.Guarded, _lane.Swing) = (true, 0.8);
        var random = new Random(1);
        _lane.Spoil = readings => readings[Role.AmmoniumOut] = _lane.Now.Day < 7 ? readings[Role.AmmoniumOut] : new Reading(0.02 * random.NextDouble());
        await _lane.RunAsync(8);
        var (answer, csv) = (_lane.Answer(), _lane.Export());

        var quality = csv.Text("AmmoniumOutQuality");
        Assert.InRange(Number(answer, "hoursInDoubt"), 24, 81);
        Assert.Equal(0.25 * quality.Count(one => one == "Suspect"), Number(answer, "hoursInDoubt"), 1.0);
        Assert.Equal(csv["AmmoniumOut"].Where((_, row) => quality[row] == "Good").Average(), Number(answer, "outletMean"), 1e-9);
        Assert.Contains("; the ammonium probe was in doubt for ", answer.GetProperty("summary").GetString());
    }

    [Fact]
    public async Task A_trials_arms_are_those_of_its_CSV_and_its_first_sentence_tells_of_an_exceeded_limit()
    {
        _lane.Json["Tuning"] = JsonNode.Parse(Limited);
        (_lane.Json["Trial"]["Days"], _lane.OutletUnderEdge) = (8, 3.7);
        await _lane.RunAsync(8);
        var (answer, csv) = (_lane.Answer(), _lane.Export());

        var request = csv["Request"];
        double Arm(string column, int edges) => csv[column].Where((_, row) => request[row] == edges).Average();
        double PerLoad(int edges) => Arm("AirFlow", edges) / Arm("AmmoniumIn", edges);
        Assert.Equal(100 * (1 - (PerLoad(1) / PerLoad(0))), Number(answer, "savingPercent"), 0.3);
        Assert.Equal(Arm("AmmoniumOut", 1) - Arm("AmmoniumOut", 0), Number(answer, "outletChange"), 0.02);
        Assert.All(
            answer.GetProperty("blocks").EnumerateArray().Zip(csv["AirFlow"].Chunk(96)),
            block => Assert.Equal(block.Second.Average(), Number(block.First, "usedPerHour"), 1e-6));
        Assert.Matches(@"^Edge used [^;]*mg N/L higher; the daily limit was [^;]*; the peak limit was exceeded for ", answer.GetProperty("summary").GetString());
        Assert.Contains("verdict caution", Page(_lane.Report()));
    }

    [Fact]
    public async Task An_outlet_that_may_not_have_changed_does_not_soften_one_that_rose()
    {
        (_lane.Json["Type"], _lane.Json["Target"], _lane.Json["Trial"]["Days"]) = ("Methanol", 0.8, 8);
        _lane.Json["Inputs"] = JsonNode.Parse("""{ "WaterFlow": { "Unit": "m3/h" }, "NitrateIn": {}, "NitriteOut": {}, "NitrateOut": {} }""");
        _lane.Json["Output"] = JsonNode.Parse("""{ "Unit": "kg/d", "Min": 0, "Max": 3000 }""");
        _lane.Json["Handshake"]["Applied"] = "i=2";
        var random = new Random(2);
        _lane.Spoil = readings =>
        {
            Reading Noisy(double value) => new(value + (0.1 * random.NextDouble()));
            (readings[Role.NitrateIn], readings[Role.NitrateOut]) = (Noisy(12), Noisy(2));
            readings[Role.NitriteOut] = Noisy(0.3 + (0.5 * readings.Permit.Value));
            readings.Applied[0] = Noisy(1000 - (100 * readings.Permit.Value));
        };
        await _lane.RunAsync(8);

        Assert.Matches(@"nitrite was 0\.\d\d mg N/L higher, while nitrate did not clearly change", _lane.Answer().GetProperty("summary").GetString());
    }

    [Fact]
    public async Task The_page_of_all_loops_adds_up_their_CSVs_counts_a_shared_meter_once_and_names_the_loop_that_missed()
    {
        _lane.Json.Remove("Trial");
        var air = new Dictionary<string, double>();
        foreach (var (name, outlet, meter) in new[] { ("east", 2.5, "i=7"), ("north", 2.5, "i=7"), ("west", 3.2, "i=8") })
        {
            (_lane.Name, _lane.Now, _lane.OutletUnderEdge) = (name, JournalledLoop.Start, outlet);
            _lane.Json["Inputs"]["AirFlow"]["Node"] = meter;
            await _lane.RunAsync(3);
            air[name] = 0.25 * _lane.Export()["AirFlow"].Sum();
        }

        var report = new WorksReport(new JournalReader(_lane.Folder), null, null, new Dictionary<string, LoopOptions>(), CancellationToken.None);
        var answer = JsonSerializer.SerializeToElement(report.ToJson(), Answers.JsonFormat);

        Assert.Equal("Of 3 loops in 3 days, 1 averaged over 10 % above target (west).", report.Sentence);
        Assert.Equal(air["east"] + air["west"], Number(Assert.Single(answer.GetProperty("totals").EnumerateArray()), "amount"), 1e-3);
        Assert.Equal(_lane.Answer().GetRawText(), answer.GetProperty("loops")[2].GetRawText());
        Assert.Contains($">{_lane.Export()["AmmoniumOut"].Average():0.00}</td><td class=\"number\">2.5</td><td class=\"number\">+28 %", Page(report));
    }

    private static string Page(IReport report) => WebUtility.HtmlDecode(report.ToPage().ToHtml());

    private static double Number(JsonElement answer, string field) => answer.GetProperty(field).GetDouble();
}
