using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Service;
using Edge.Studies.Operation;
using Edge.Studies.Replay;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Studies.Tests.Operation;

public sealed class LoopReportTests : IDisposable
{
    private readonly JournalledLoop _lane = new();

    public void Dispose() => _lane.Dispose();

    [Fact]
    public async Task A_trial_opens_with_the_saving_the_outlet_and_the_worth_of_a_year()
    {
        await _lane.RunAsync(30);
        var answer = _lane.Answer(new("lane") { Price = 0.005, Currency = "EUR" });

        Assert.Equal(10, Number(answer, "savingPercent"), 0.1);
        Assert.InRange(10, Number(answer, "savingLow"), Number(answer, "savingHigh"));
        Assert.Equal(0.5, Number(answer, "outletChange"), 0.01);
        Assert.Equal(2.25, Number(answer, "outletMean"), 0.01);
        Assert.Equal(100, Number(answer, "controlledPercent"), 0.1);
        Assert.Equal(0.1 * 2000 * 8766 * 0.005, Number(answer, "worthPerYear"), 100.0);
        Assert.Equal(JournalledLoop.Start.AddDays(24), answer.GetProperty("to").GetDateTimeOffset());
        Assert.Matches(@"^Edge used 10\.0 % less air .*interval.*ammonium was 0\.50 mg N/L higher; that saves about 8,\d\d0 EUR a year at 0\.005 EUR for each Nm³\.$", Text(answer, "summary"));
    }

    [Theory]
    [InlineData(2.5, 10.0 / 6)]
    [InlineData(1.5, 0)]
    public async Task A_plans_interval_allows_for_the_shared_sludge_if_it_left_more_ammonium(double outlet, double allowance)
    {
        _lane.Json["Tuning"] = JsonNode.Parse("""{ "Tanks": [{ "Volume": 6000, "Zone": "Output" }], "ReturnFlow": 1000 }""");
        _lane.OutletUnderEdge = outlet;
        await _lane.RunAsync(24);
        var answer = _lane.Answer();

        var (low, saving, high) = (Number(answer, "savingLow"), Number(answer, "savingPercent"), Number(answer, "savingHigh"));
        Assert.Equal(10, saving, 0.1);
        Assert.Equal(allowance, saving - low - (high - saving), 0.03);
    }

    [Fact]
    public async Task The_hours_after_a_change_are_left_out_and_yet_every_hour_of_the_day_counts()
    {
        // Edge saves 40 % in each block's first quarter and nothing after it, and each takeover costs five hours of half as much again.
        _lane.Json["Trial"]["Days"] = 40;
        _lane.Ratio = () => ((_lane.Now - JournalledLoop.Start).Hours < 6 ? 0.6 : 1) * (_lane.Now - _lane.Changed < TimeSpan.FromHours(5) ? 1.5 : 1);
        await _lane.RunAsync(40);

        Assert.Equal(10, Number(_lane.Answer(), "savingPercent"), 0.5);
    }

    [Fact]
    public async Task A_block_counts_in_the_arm_that_it_was_dealt_although_the_operator_kept_it()
    {
        _lane.Permit = request => request && (_lane.Now - JournalledLoop.Start).Days % 4 >= 2;
        _lane.Json["Trial"]["Days"] = 48;
        await _lane.RunAsync(48);
        var answer = _lane.Answer();

        Assert.Equal(50, Number(answer, "controlledPercent"), 0.1);
        Assert.InRange(5, Number(answer, "savingLow"), Number(answer, "savingHigh"));
        Assert.InRange(Number(answer, "savingHigh"), 5, 9.5);
    }

    [Theory]
    [InlineData(1, "more days would settle it")]
    [InlineData(1.1, "more air")]
    public async Task Where_there_is_no_saving_it_says_so_and_still_gives_the_numbers(double ratio, string words)
    {
        _lane.Ratio = () => ratio;
        await _lane.RunAsync(24);
        var answer = _lane.Answer();

        Assert.Matches($"^No saving is shown: .*{words}", Text(answer, "summary"));
        Assert.InRange(100 * (1 - ratio), Number(answer, "savingLow"), Number(answer, "savingHigh"));
    }

    [Theory]
    [InlineData("short", "Too few blocks: 5 of 24 h are complete")]
    [InlineData("no meter", "No air is measured")]
    [InlineData("dead meter", "Inputs:AirFlow had no usable readings")]
    [InlineData("zero", "Inputs:AirFlow read zero")]
    [InlineData("always", "The PLC ignored Request")]
    [InlineData("never", "gave no permit")]
    public async Task A_trial_that_cannot_tell_names_the_cause_and_gives_no_figure(string trouble, string cause)
    {
        _lane.Json["Inputs"].AsObject().Remove(trouble == "no meter" ? "AirFlow" : "");
        _lane.Spoil = trouble is "dead meter" or "zero" ? readings => readings[Role.AirFlow] = trouble == "zero" ? new Reading(0) : Reading.Bad : null;
        _lane.Permit = request => trouble == "always" || (request && trouble != "never");
        await _lane.RunAsync(trouble == "short" ? 5.9 : 8);
        var answer = _lane.Answer();

        Assert.Contains(cause, Text(answer, "problem"));
        Assert.Contains(cause, _lane.Report().ToPage().ToHtml());
        Assert.All(["savingPercent", "savingLow", "savingHigh", "outletChange", "worthPerYear"], field => Assert.Equal(JsonValueKind.Null, answer.GetProperty(field).ValueKind));
    }

    [Fact]
    public async Task A_trial_outlives_a_stop_a_new_unit_more_days_a_lost_state_and_its_key_and_replays_exactly()
    {
        _lane.Guarded = true;
        await _lane.RunAsync(5.3);
        _lane.Now += TimeSpan.FromDays(1);
        (_lane.Json["Inputs"]["AirFlow"]["Unit"], _lane.Json["Target"], _lane.Json["Trial"]["Days"]) = ("SCFM", 3, 26);
        await _lane.RunAsync(6);
        Directory.Delete(Path.Combine(_lane.Folder, "state"), recursive: true);
        await _lane.RunAsync(15);
        _lane.Json.Remove("Trial");
        await _lane.RunAsync(2);

        var answer = _lane.Answer();
        Assert.Equal((JournalledLoop.Start, 26), (answer.GetProperty("from").GetDateTimeOffset(), answer.GetProperty("blocks").GetArrayLength()));
        Assert.Equal(10, Number(answer, "savingPercent"), 0.2);
        Assert.Equal(2, new JournalReader(_lane.Folder).Events(limit: 10_000).Count(happening => happening.Code == "trial"));

        var replay = new JournalReplay();
        replay.Run(new JournalReader(_lane.Folder).Replay("lane"), null, (_, _) => { }, CancellationToken.None);
        Assert.Equal((null, 0), (replay.FirstDifference, replay.Skipped));
    }

    [Fact]
    public async Task The_latest_trial_is_the_default_and_a_range_picks_an_earlier_one_or_the_operation()
    {
        _lane.Json["Trial"]["Days"] = 8;
        await _lane.RunAsync(10);
        (_lane.Json["Trial"]["Block"], _lane.Ratio) = ("12:00:00", () => 0.8);
        await _lane.RunAsync(8);

        Assert.Equal(20, Number(_lane.Answer(), "savingPercent"), 0.5);
        Assert.Equal(10, Number(_lane.Answer(new("lane", To: JournalledLoop.Start.AddDays(9))), "savingPercent"), 0.5);
        Assert.All<ReportRequest>(
            [new("lane") { WithoutTrial = true }, new("lane", JournalledLoop.Start.AddDays(8), JournalledLoop.Start.AddDays(10))],
            request => Assert.Equal(JsonValueKind.Null, _lane.Answer(request).GetProperty("savingPercent").ValueKind));
        Assert.Contains("They run from 2026-03-02 09:00Z", Assert.Throws<UsageException>(() => _lane.Report(new("lane", _lane.Now.AddDays(1)))).Message);
    }

    [Fact]
    public async Task Without_a_trial_it_accounts_for_the_last_30_days_and_claims_nothing()
    {
        bool On(int day) => (_lane.Now - JournalledLoop.Start).Days == day;
        _lane.Json.Remove("Trial");
        _lane.Permit = _ => !On(3) && !On(12);
        _lane.Spoil = readings => readings[Role.AmmoniumIn] = On(2) || On(30) ? Reading.Bad : readings[Role.AmmoniumIn];
        await _lane.RunAsync(20);
        _lane.Now += TimeSpan.FromDays(2);
        await _lane.RunAsync(13);
        var answer = _lane.Answer();

        var hours = answer.GetProperty("notControlled").EnumerateArray().ToDictionary(why => Text(why, "reason"), why => Number(why, "hours"));
        Assert.Equal((48, 24), (hours[OperationTally.NotRunning], hours["The PLC gives no permit."]));
        Assert.Equal(100 * (1 - (hours.Values.Sum() / 720)), Number(answer, "controlledPercent"), 1e-6);
        Assert.Equal(2.5 - (0.5 / 28), Number(answer, "outletMean"), 0.005);
        Assert.Equal(1.8, Number(answer.GetProperty("resource"), "perCubicMetre"), 0.04);
        var alarm = answer.GetProperty("alarms").EnumerateArray().Single(one => Text(one, "code") == "input-ammoniumin");
        Assert.Equal(24, Number(alarm, "hours"), 1.0);
        Assert.Equal(JsonValueKind.Null, answer.GetProperty("savingPercent").ValueKind);
        Assert.Contains("It claims no saving", _lane.Report().ToPage().ToHtml());
    }

    [Fact]
    public async Task The_outlet_is_held_against_the_limits()
    {
        _lane.Json.Remove("Trial");
        _lane.Json["Tuning"] = JsonNode.Parse("""{ "Tanks": [ { "Volume": 3000 }, { "Volume": 4000, "Zone": "Output" } ], "ReturnFlow": 800, "RecycleFlow": 2000, "DailyLimit": 3, "PeakLimit": 3.5 }""");
        _lane.Spoil = readings => readings[Role.AmmoniumOut] = new Reading(readings[Role.AmmoniumOut].Value + (_lane.Now.Day == 4 && _lane.Now.Hour < 12 ? 1.5 : 0));
        await _lane.RunAsync(4);
        var answer = _lane.Answer();

        Assert.Equal((1, 12), (Number(answer, "daysAboveLimit"), Number(answer, "hoursAboveLimit")));
        Assert.Contains("the daily limit was exceeded on 1 day; the peak limit was exceeded for 12 h;", Text(answer, "summary"));
    }

    [Fact]
    public async Task The_alarms_of_the_loops_own_PLC_count_until_they_clear_or_Edge_starts_again()
    {
        _lane.Json.Remove("Trial");
        _lane.Json["Plc"] = "main";
        await _lane.RunAsync(1);
        await using (var journal = new JournalWriter(_lane.Folder, new JournalOptions(), NullLogger.Instance, TimeProvider.System))
        {
            foreach (var (hour, kind, code) in new[] { (2, "Alarm", "link-lost:main"), (3, "Cleared", "link-lost:main"), (4, "Alarm", "link-lost:other"), (22, "Alarm", "link-lost:main") })
            {
                journal.Append(new JournalEvent(JournalledLoop.Start.AddHours(hour), null, kind, "High", code, "The link is lost."));
            }
        }

        await _lane.RunAsync(1);

        var alarm = Assert.Single(_lane.Answer().GetProperty("alarms").EnumerateArray(), one => Text(one, "code").StartsWith("link", StringComparison.Ordinal));
        Assert.Equal((2, 3), (Number(alarm, "raised"), Number(alarm, "hours")));
    }

    [Fact]
    public async Task The_probes_are_held_against_the_laboratory()
    {
        _lane.Json.Remove("Trial");
        _lane.Json["Inputs"]["AmmoniumOut"]["Lab"] = new JsonObject();
        _lane.Spoil = readings =>
        {
            if (_lane.Now is { Hour: 15, Minute: 0 })
            {
                readings.Lab.Post(new LabEntry(Role.AmmoniumOut, LabAction.Result, _lane.Now.AddHours(-3), 2.3));
            }
        };
        await _lane.RunAsync(3);

        var probe = Assert.Single(_lane.Answer().GetProperty("probes").EnumerateArray());
        Assert.Equal(3, Number(probe, "compared"));
        Assert.Equal(0.2, Number(probe, "meanDifference"), 0.03);
        Assert.Contains("2026-03-04 12:00Z", _lane.Report().ToPage().ToHtml());
    }

    [Fact]
    public void A_journal_of_the_first_release_is_reported_on()
    {
        File.Copy(Repository.Reference("formats/service-1/journal.db"), Path.Combine(_lane.Folder, "journal.db"));

        Assert.All(new JournalReader(_lane.Folder).Loops(), layout => Assert.InRange(Number(_lane.Answer(new(layout.Loop)), "controlledPercent"), 50, 100));
    }

    private static double Number(JsonElement answer, string field) => answer.GetProperty(field).GetDouble();

    private static string Text(JsonElement answer, string field) => answer.GetProperty(field).GetString();
}
