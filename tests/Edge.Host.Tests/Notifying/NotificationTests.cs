using System.Text.Json;
using Edge.Control.Alarms;
using Edge.Historian.Journal;
using Edge.Host.Tests.Running;
using Edge.Service.Configuration;
using Edge.Service.Notifying;

namespace Edge.Host.Tests.Notifying;

public sealed class NotificationTests : IAsyncDisposable
{
    private const string SecretPath = "/hooks/T0P-S3CRET";

    private readonly ScratchFolder _folder = new();
    private readonly MockPlc _plc = new(without: "NitriteOut");
    private readonly LocalHttpServer _hook = new();

    private List<JsonElement> Posted => [.. _hook.Calls.Where(call => call.Status == 204).Select(call => JsonDocument.Parse(call.Call.Body).RootElement)];

    private string Webhook => $"\"Webhook\": \"{_hook.Url}{SecretPath}\", \"Proxy\": \"none\"";

    public async ValueTask DisposeAsync()
    {
        _hook.Dispose();
        await _plc.DisposeAsync();
        _folder.Dispose();
    }

    [Fact]
    public async Task With_both_receivers_down_and_Edge_killed_meanwhile_every_alarm_arrives_and_no_log_has_the_secret()
    {
        using var smtp = new SmtpServer();
        _hook.Answer = call => (503, $"Cannot POST {call.Target}");
        var file = _folder.Write("plant.json", Json($"{Webhook}, {Mail(smtp)}", "\"State\": { \"Wrong\": 1 },").Replace("\"Default\": \"None\"", "\"Default\": \"Trace\""));
        var journal = new JournalReader(_folder.File("data"));
        using (new EdgeProcess(_folder.Path, [], "run", "--config", file))
        {
            await Wait.Until(() => _hook.Calls.Count >= 2 && journal.Events().Any(happening => happening.Code == "input-nitriteout"));
            await Wait.Until(() => Told(journal).Count == QueueFile.Read(QueueFile.In(_folder.File("data"), "mail")).Waiting.Count);
        }

        var beforeRestart = Told(journal);
        var attempts = _hook.Calls.Count;
        _plc.Add("NitriteOut", 0.8);
        using var second = new EdgeProcess(_folder.Path, [], "run", "--config", file);
        await Wait.Until(() => _hook.Calls.Count > attempts && Told(journal).Count > beforeRestart.Count);
        await smtp.StartAsync();
        _hook.Answer = _ => (204, "");
        await Wait.Until(() => Posted.Count == Told(journal).Count && smtp.Received.Count == Posted.Count);
        var (told, posted, mails) = (Told(journal), Posted, smtp.Received.ToList());
        var run = await second.StopAsync();

        Assert.Contains(beforeRestart, alarm => alarm.Loop == "postdn");
        Assert.Equal(
            told.Select(alarm => (alarm.Code, alarm.Kind == "Alarm" ? "raised" : "cleared", alarm.Priority, alarm.Loop, alarm.Time)),
            posted.Select(post => (Text(post, "code"), Text(post, "state"), Text(post, "priority"), Text(post, "loop"), post.GetProperty("time").GetDateTimeOffset())));
        Assert.All(told.Zip(posted, mails), one => Assert.True(Text(one.Second, "text").EndsWith(one.First.Message, StringComparison.Ordinal) && one.Third.Body.Contains(one.First.Message)));
        Assert.All(_hook.Calls, call => Assert.Equal(SecretPath, call.Call.Target));
        Assert.DoesNotContain("S3CRET", run.Error + run.Output + string.Concat(journal.Events().Select(happening => happening.Message)));
    }

    [Fact]
    public async Task Thirty_loops_that_lose_their_probe_make_one_summary_while_a_hanging_receiver_delays_no_cycle()
    {
        using var smtp = new SmtpServer();
        await smtp.StartAsync();
        _hook.Answer = _ => (0, "");
        var loops = string.Join(", ", Enumerable.Range(1, 30).Select(i => $"\"filter{i}\": {MockPlc.Loop(mode: "Shadow")}"));
        await using var host = await _plc.Clock.StartAsync(EdgeConfiguration.Parse(Json($"{Webhook}, {Mail(smtp)}", loops: loops), _folder.File("plant.json"), connects: true));

        await Wait.Until(() => !smtp.Received.IsEmpty && !_hook.Calls.IsEmpty);
        var cycles = host.Service.Loops.First().Cycles;
        await Wait.Until(() => host.Service.Loops.First().Cycles > cycles + 5, seconds: 15);

        var (mail, post) = (Assert.Single(smtp.Received), JsonDocument.Parse(Assert.Single(_hook.Calls).Call.Body).RootElement);
        Assert.All(Enumerable.Range(1, 30), i => Assert.Contains($"input-nitriteout raised in filter{i}\r\n", mail.Body));
        Assert.Equal(("flood", "raised"), (Text(post, "code"), Text(post, "state")));
        Assert.Equal(30, post.GetProperty("alarms").EnumerateArray().Count(alarm => Text(alarm, "code") == "input-nitriteout"));
    }

    [Fact]
    public async Task Names_stay_text_in_headers_and_bodies()
    {
        const string Name = "Süd \"1\"\r\nBcc: other@plant.example\r\n\r\n<b>\r\n.\r\n";
        using var smtp = new SmtpServer();
        await smtp.StartAsync();
        var configuration = EdgeConfiguration.Parse(Json($"{Webhook}, {Mail(smtp)}, \"Site\": {JsonSerializer.Serialize(Name)}", "\"TimeZone\": \"Europe/Paris\","), _folder.File("plant.json"));
        var notice = Notice.Of("stuck", Notice.Raised, AlarmPriority.High, Name, new DateTimeOffset(2026, 1, 5, 8, 0, 0, TimeSpan.Zero), "The probe is stuck.");

        foreach (var (_, _, receiver) in Notifier.Receivers(configuration, TimeProvider.System))
        {
            Assert.Equal(new Receipt(Outcome.Delivered), await receiver.SendAsync([notice], default));
        }

        await Wait.Until(() => !smtp.Received.IsEmpty);
        var mail = Assert.Single(smtp.Received);
        Assert.Equal((Name, Name), (Text(Posted[0], "loop"), Text(Posted[0], "site")));
        Assert.Equal(["duty@plant.example"], mail.To);
        Assert.DoesNotContain("Bcc", mail.Headers.Keys);
        Assert.StartsWith("Edge at Süd \"1\"  Bcc: other@plant.example", mail.Headers["Subject"]);
        Assert.StartsWith("text/plain", mail.Headers["Content-Type"]);
        Assert.EndsWith("2026-01-05 09:00:00 Europe/Paris\r\nThe probe is stuck.\r\n", mail.Body);
    }

    [Theory]
    [InlineData("StartTls")]
    [InlineData("Tls")]
    public async Task The_check_sends_a_test_mail_over_TLS_with_a_login_and_names_each_mistake(string security)
    {
        using var smtp = new SmtpServer();
        var site = new SiteAuthority();
        await smtp.StartAsync(security, _folder.Write("server.pem", site.ServerPem));
        _folder.Write("root.pem", site.Root.ExportCertificatePem());
        _folder.Write("mail.secret", "s3cret\n");
        var keys = Mail(smtp).Replace("\"None\"", $"\"{security}\", \"UserName\": \"edge\", \"PasswordFile\": \"mail.secret\", \"CertificateAuthorityFile\": \"root.pem\"");

        Assert.Contains("Add --notify", (await Check(keys, notify: false)).Error);
        Assert.Contains("refuses the login", Problem(await Check(keys.Replace("\"edge\"", "\"other\""))));
        Assert.Contains("no certificate that is trusted", Problem(await Check(keys.Replace("\"root.pem\"", "null"))));
        Assert.Contains("refuses nobody@plant.example (550", Problem(await Check(keys.Replace("duty@", "nobody@"))));
        Assert.Contains("Mail:PasswordFile names a file that cannot be read", Problem(await Check(keys.Replace("mail.secret", "gone"))));
        Assert.Empty(smtp.Received);
        Assert.Contains("but not for nobody@", Problem(await Check(keys.Replace("\"duty@", "\"nobody@plant.example\", \"duty@"))));
        Assert.Equal(0, (await Check(keys)).ExitCode);

        await Wait.Until(() => smtp.Received.Count == 2);
        Assert.All(smtp.Received, mail => Assert.Contains("test message", mail.Body));
    }

    [Fact]
    public async Task Mail_is_never_sent_readable_unless_that_is_asked_for()
    {
        using var smtp = new SmtpServer();
        await smtp.StartAsync();

        Assert.Contains("STARTTLS", Problem(await Check(Mail(smtp).Replace("\"Security\": \"None\",", ""))));
        Assert.Contains("readable", Problem(await Check(Mail(smtp).Replace("\"None\"", "\"None\", \"UserName\": \"edge\", \"Password\": \"s3cret\""))));
        Assert.Empty(smtp.Received);
    }

    [Fact]
    public async Task The_check_posts_a_test_message_and_never_shows_the_secret_path()
    {
        _folder.Write("hook.secret", $"{_hook.Url.Replace("//", "//edge:S3CRET@")}{SecretPath}\n");
        Assert.Equal(0, (await Check("\"WebhookFile\": \"hook.secret\", \"Proxy\": \"none\"")).ExitCode);
        Assert.Equal(("test", "Basic ZWRnZTpTM0NSRVQ="), (Text(Assert.Single(Posted), "code"), _hook.Calls.Single().Call.Headers["Authorization"]));

        _hook.Answer = call => (404, $"Cannot POST {call.Target}");
        (string Keys, string Words)[] mistakes =
        [
            (Webhook, "answered 404"),
            (Webhook.Replace(_hook.Url, $"http://127.0.0.1:{InfluxServer.UnusedPort()}"), "cannot be reached"),
            (Webhook.Replace("http://", "htp://"), "Notify:Webhook is no http or https address"),
            (Webhook.Replace("Webhook", "WebhookFile"), "WebhookFile is an address"),
            (Webhook.Replace("Webhook", "Webhok"), "Did you mean Webhook?"),
        ];
        foreach (var (keys, words) in mistakes)
        {
            var call = await Check(keys);
            Assert.Contains(words, call.Error);
            Assert.NotEqual(0, call.ExitCode);
            Assert.DoesNotContain("S3CRET", call.Output + call.Error);
        }
    }

    private static string Mail(SmtpServer smtp) =>
        $$"""
        "Mail": { "Host": "127.0.0.1", "Port": {{smtp.Port}}, "Security": "None", "From": "edge@plant.example", "To": ["duty@plant.example"] }
        """;

    private static string Text(JsonElement json, string field) => json.GetProperty(field).GetString();

    private static string Problem(Cli call) => Assert.Single(call.Json.GetProperty("problems").EnumerateArray()).GetString();

    private static List<JournalEvent> Told(JournalReader journal) => [.. journal.Events().Where(happening => happening is { Kind: "Alarm" or "Cleared", Priority: not "Low" }).Reverse()];

    private string Json(string notify, string more = "", string loops = null) =>
        _plc.Configuration(loops, more: $"{more} \"Dashboard\": {{ \"Enabled\": false }}, \"Notify\": {{ {notify} }}");

    private Task<Cli> Check(string keys, bool notify = true) => Cli.Run(
    [
        "check", "--json", "--config", _folder.Write("plant.json", $$"""{ "Edge": { "Dashboard": { "Enabled": false }, "Notify": { {{keys}} } } }"""), .. notify ? new[] { "--notify" } : [],
    ]);
}
