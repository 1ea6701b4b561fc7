using Edge.Control.Alarms;
using Edge.Service.Notifying;
using NodaTime;

namespace Edge.Host.Tests.Notifying;

public sealed class MailerTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly SmtpServer _smtp = new();
    private readonly MailOptions _options;
    private readonly Notice _notice = Notice.Of("stuck", Notice.Raised, AlarmPriority.High, "postdn", DateTimeOffset.UnixEpoch, "The probe is stuck.");

    public MailerTests() =>
        _options = new MailOptions { Host = "127.0.0.1", Port = _smtp.Port, Security = MailSecurity.None, From = "edge@plant.example", To = ["duty@plant.example"] };

    public void Dispose()
    {
        _smtp.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task Only_a_recipient_who_got_a_4xx_is_tried_again_and_a_refused_text_is_told_from_a_failure()
    {
        await _smtp.StartAsync();
        _options.To.AddRange(["grey@plant.example", "nobody@plant.example"]);

        var first = await Send(_notice);
        var second = await Send(_notice with { Served = first.Served });
        var forbidden = await Send(_notice with { Text = "A forbidden word." });

        Assert.Equal((Outcome.Deferred, Outcome.Delivered, Outcome.Refused, true), (first.Outcome, second.Outcome, forbidden.Outcome, forbidden.IsFinal));
        Assert.Contains("grey@plant.example (450", first.Problem);
        Assert.Contains("550 5.7.1", forbidden.Problem);
        await Wait.Until(() => _smtp.Received.Count == 2);
        Assert.Equal([["duty@plant.example"], ["grey@plant.example"]], _smtp.Received.Select(mail => mail.To));
    }

    [Theory]
    [InlineData("127.0.0.1", false, "5.7.139")]
    [InlineData("relay.plant.example", false, "is for relay.plant.example, and not for that name. Use one of its names in Notify:Mail:Host")]
    [InlineData("127.0.0.1", true, "has expired")]
    public async Task The_problem_says_what_the_server_said_or_showed(string name, bool hasExpired, string words)
    {
        await StartWithTls("StartTls", new SiteAuthority(name, hasExpired));
        (_options.UserName, _options.Password) = ("tenant", "s3cret");

        Assert.Contains(words, (await Send(_notice)).Problem);
    }

    [Fact]
    public async Task A_port_that_speaks_TLS_at_once_draws_advice_on_Security()
    {
        await StartWithTls("Tls", new SiteAuthority());

        Assert.Contains("set Notify:Mail:Security to Tls", (await Send(_notice, seconds: 1)).Problem);
    }

    private Task StartWithTls(string security, SiteAuthority site)
    {
        (_options.Security, _options.CertificateAuthorityFile) = (MailSecurity.StartTls, _folder.Write("root.pem", site.Root.ExportCertificatePem()));
        return _smtp.StartAsync(security, _folder.Write("server.pem", site.ServerPem));
    }

    private Task<Receipt> Send(Notice notice, int seconds = 60) =>
        new Mailer(_options, "North", DateTimeZone.Utc, TimeProvider.System) { Timeout = TimeSpan.FromSeconds(seconds) }.SendAsync([notice], default);
}
