using System.Net;
using Edge.Historian.Journal;
using Edge.Host.Running;
using Edge.Service.Configuration;
using Edge.Service.Probes;
using Edge.Service.Running;

namespace Edge.Host.Tests.Running;

/// <summary>Whatever is wrong around the loops, they control, an alarm is raised, no file is harmed, and edge check names it.</summary>
public sealed class BrokenExtrasTests : IAsyncDisposable
{
    private const string Off = "\"Dashboard\": { \"Enabled\": false }";

    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new();
    private readonly LocalHttpServer _server = new();

    private string Influx => $"\"Influx\": {{ \"Url\": \"{_server.Url}\", \"Version\": 3, \"Bucket\": \"edge\", \"TokenFile\": \"token\" }}";

    public async ValueTask DisposeAsync()
    {
        _server.Dispose();
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Theory]
    [InlineData("""{ "Url": "https://127.0.0.1:0", "CertificateFile": "gone.pem" }""", "Dashboard:CertificateFile cannot be loaded", 1)]
    [InlineData("""{ "Url": "https://127.0.0.1:0", "CertificateFile": "plant.json" }""", "Dashboard:CertificateFile cannot be loaded", 1)]
    [InlineData("""{ "Url": "http://127.0.0.1:0", "PasswordFile": "gone" }""", "Dashboard:PasswordFile names a file that cannot be read", 1)]
    [InlineData("""{ "Url": "http://0.0.0.0:0", "PasswordFile": "empty" }""", "Dashboard:PasswordFile names an empty file", 1)]
    [InlineData("""{ "Url": "http://0.0.0.0:0" }""", "Dashboard:Password is missing", 2)]
    [InlineData("""{ "Url": "http://127.0.0.1:0", "Pasword": "secret" }""", "Did you mean Password?", 2)]
    [InlineData("""{ "Url": "TAKEN" }""", "The dashboard cannot be served", 1)]
    public async Task A_dashboard_that_cannot_be_served_as_asked_is_not_served(string dashboard, string words, int exitCode)
    {
        _folder.Write("empty", "");
        await using var host = await AssertControls($"\"Dashboard\": {dashboard.Replace("TAKEN", _server.Url)}", "no-dashboard", words, exitCode);
        Assert.Null(host.DashboardAddress);
    }

    [Theory]
    [InlineData(""" "Influx": { "Url": "historian" } """, "no-influx", "Influx:Url is not an http", 2)]
    [InlineData(""" "Influx": { "Url": "SERVER", "Version": 3, "Bucket": "b", "CertificateAuthorityFile": "gone" } """, "no-influx", "CertificateAuthorityFile names no", 1)]
    [InlineData(""" "Journal": { "RetentionDay": 3000 } """, "wrong-key:Journal", "Did you mean RetentionDays?", 2)]
    [InlineData(""" "State": { "MaxAge": 7 } """, "wrong-key:State", "State:MaxAge is '7'", 2)]
    [InlineData(""" "Notify": { "WebhookFile": "gone" } """, "notify-failed:webhook", "WebhookFile names a file that cannot be read", 1)]
    [InlineData(""" "Notify": { "Mail": "duty@plant.example" } """, "notify-failed:mail", "Notify:Mail must be a section", 2)]
    public async Task A_wrong_key_or_a_missing_file_costs_only_its_own_part(string keys, string alarm, string words, int exitCode)
    {
        await using var host = await AssertControls($"{Off}, {keys.Replace("SERVER", _server.Url)}", alarm, words, exitCode);
        Assert.Empty(_server.Calls);
    }

    [Theory]
    [InlineData("\"Default\": \"None\" }", "\"Default\": \"Loud\" }")]
    [InlineData("\"Default\": \"None\" }", "\"Default\": \"None\" }, \"Console\": { \"FormatterOptions\": { \"SingleLine\": \"maybe\" } }")]
    public void A_wrong_log_setting_is_dropped(string right, string wrong)
    {
        var configuration = EdgeConfiguration.Parse(_plc.Configuration().Replace(right, wrong));

        Assert.Empty(configuration.Logging);
        Assert.Contains("Logging is wrong", Assert.Single(configuration.Extras.Settings.SelectMany(extra => extra.WrongKeys)));
    }

    [Theory]
    [InlineData("\"Journal\": { \"RetentionDays\": 30, \"MaxMegabyte\": 90000 }", int.MaxValue)]
    [InlineData("\"Journal\": { \"RetentionDays\": 30 }, \"Influx\": { \"Url\": \"historian\" }", 10_000)]
    public void A_wrong_key_lets_no_history_be_deleted_that_would_have_been_kept(string keys, int megabytes)
    {
        var journal = EdgeConfiguration.Parse(_plc.Configuration(more: keys)).Options.Journal;

        Assert.Equal((36_500, megabytes), (journal.RetentionDays, journal.MaxMegabytes));
    }

    [Fact]
    public async Task Secrets_that_come_late_are_taken_up_without_a_restart()
    {
        await using var host = await AssertControls($"\"Dashboard\": {{ \"Url\": \"http://127.0.0.1:0\", \"PasswordFile\": \"token\" }}, {Influx}", "no-influx", "Influx:TokenFile", 1);
        var cycles = host.Service.Loops.Single().Cycles;

        _folder.Write("token", "s3cret\n");

        await Wait.Until(() => host.DashboardAddress is not null && host.Service.Influx?.Health.Sent > cycles);
        using var http = new HttpClient(new HttpClientHandler { UseProxy = false });
        Assert.Equal(HttpStatusCode.Unauthorized, (await http.GetAsync($"{host.DashboardAddress}/api/overview")).StatusCode);
        Assert.All(_server.Calls, call => Assert.Equal("Bearer s3cret", call.Call.Headers["Authorization"]));
    }

    [Theory]
    [InlineData(63)]
    [InlineData(68)]
    public async Task A_journal_with_a_bad_byte_in_its_header_is_left_as_it_is(int at)
    {
        var bytes = File.ReadAllBytes(Repository.Reference("formats/journal-v1.db"));
        bytes[at] ^= 4;
        Directory.CreateDirectory(_folder.File("data"));
        File.WriteAllBytes(_folder.File("data/journal.db"), bytes);

        await (await AssertControls(Off, "journal", "its header is damaged", 1)).DisposeAsync();

        Assert.Equal(bytes, File.ReadAllBytes(_folder.File("data/journal.db")));
    }

    [Fact]
    public async Task A_data_directory_that_cannot_be_made_stops_only_the_links_that_need_its_certificate()
    {
        _folder.Write("data", "a file in the way");
        var secured = $"\"secured\": {{ \"Endpoint\": \"{_plc.Server.Endpoint}\" }}";
        var json = _plc.Configuration($"\"postdn\": {MockPlc.Loop()}, \"other\": {MockPlc.Loop("secured", "Shadow")}", secured);

        await using var host = await AssertControls(null, "data-directory", "which cannot be written", 1, json);

        Assert.Equal("a file in the way", File.ReadAllText(_folder.File("data")));
        File.Delete(_folder.File("data"));
        await Wait.Until(() => DataLock.Probe(_folder.File("data")).IsHeld && host.Service.Journal.Health.Problem is null);
    }

    [Fact]
    public async Task A_lock_file_that_the_disk_refuses_is_not_blamed_on_another_Edge()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Links need a privilege there.");
        Directory.CreateDirectory(_folder.File("data"));
        File.CreateSymbolicLink(_folder.File("data/edge.lock"), "edge.lock");

        await using var host = await AssertControls(Off, "data-directory", "symbolic links", 1);
    }

    [Fact]
    public async Task A_journal_that_is_deleted_raises_an_alarm_and_the_check_finds_no_fault_in_a_running_service()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let go of an open file.");
        var file = _folder.Write("plant.json", _plc.Configuration(more: $"\"Dashboard\": {{ \"Url\": \"http://127.0.0.1:{InfluxServer.UnusedPort()}\" }}"));
        await using var host = await _plc.Clock.StartAsync(EdgeConfiguration.Load(file, connects: true));
        await _plc.Gets("Heartbeat", 2);

        File.Delete(_folder.File("data/journal.db"));

        await Wait.Until(() => host.Service.Alarms.Any(alarm => alarm.Code == "journal-replaced"));
        await Wait.Until(() => new JournalReader(_folder.File("data")).Records("postdn").Any());
        Assert.Empty((await Cli.Result("check", "--config", file)).GetProperty("problems").EnumerateArray());
    }

    [Fact]
    public async Task A_defect_in_the_intake_of_samples_is_an_alarm_and_control_goes_on()
    {
        await using var host = await _plc.Clock.StartAsync(EdgeConfiguration.Load(_folder.Write("plant.json", _plc.Configuration()), connects: true));
        host.Service.Events.Happened += happening => _ = happening.Code == "sample-file" ? throw new InvalidOperationException("Unforeseen.") : 0;

        SampleFile.Leave(_folder.File("data"), "no-such-loop", [], DateTimeOffset.UnixEpoch);

        await Wait.Until(() => host.Service.Alarms.Any(alarm => alarm.Code == "part-failed" && alarm.Cause.EndsWith("Unforeseen.", StringComparison.Ordinal)));
        await _plc.Gets("Heartbeat", 3);
        await host.StopAsync();
    }

    private async Task<ServiceHost> AssertControls(string keys, string alarm, string words, int exitCode, string json = null)
    {
        var file = _folder.Write("plant.json", json ?? _plc.Configuration(more: keys));
        var check = await Cli.Run("check", "--config", file, "--json");
        Assert.Contains(check.Json.GetProperty("problems").EnumerateArray(), problem => problem.GetString().Contains(words));
        Assert.Equal(exitCode, check.ExitCode);

        var host = await _plc.Clock.StartAsync(EdgeConfiguration.Load(file, connects: true));
        await _plc.Gets("Heartbeat", 3);
        await Wait.Until(() => host.Service.Alarms.Any(raised => raised.Code == alarm && raised.Cause.Contains(words)));
        return host;
    }
}
