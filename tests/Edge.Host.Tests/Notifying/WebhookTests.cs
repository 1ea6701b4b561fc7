using System.Text.Json.Nodes;
using Edge.Control.Alarms;
using Edge.Service.Notifying;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Host.Tests.Notifying;

public sealed class WebhookTests : IDisposable
{
    private const string Workflow = "/workflows/0a1b2c/triggers/manual/paths/invoke?api-version=2016-06-01&sig=made-up";
    private const string Text = "North, postdn: The probe is stuck.";

    private readonly LocalHttpServer _hook = new();
    private readonly FakeTimeProvider _time = new();

    private string Posted => _hook.Calls.Last().Call.Body;

    public void Dispose() => _hook.Dispose();

    [Theory]
    [InlineData("Full", "/hook", "id code state priority loop time text site alarms")]
    [InlineData("Full", Workflow, "id code state priority loop time text site alarms type attachments")]
    [InlineData("Teams", "/hook", "type attachments")]
    [InlineData("Text", Workflow, "text")]
    [InlineData("Discord", "/hook", "content")]
    public async Task Each_format_has_the_fields_that_its_chat_takes_and_no_other(string format, string path, string fields)
    {
        await Send(Enum.Parse<WebhookFormat>(format), _hook.Url + path);

        var body = JsonNode.Parse(Posted).AsObject();
        Assert.Equal(fields, string.Join(' ', body.Select(field => field.Key)));
        if (body["attachments"]?[0] is { } attachment)
        {
            Assert.Equal(
                ("message", "application/vnd.microsoft.card.adaptive", "AdaptiveCard"),
                ((string)body["type"], (string)attachment["contentType"], (string)attachment["content"]["type"]));
        }

        Assert.Equal(Text, (string)(body["attachments"]?[0]["content"]["body"][1]["text"] ?? body["text"] ?? body["content"]));
    }

    [Fact]
    public async Task The_plain_format_is_the_text_itself()
    {
        await Send(WebhookFormat.Plain);
        Assert.Equal(Text, Posted);
    }

    [Theory]
    [InlineData(400, "Refused", "Notify:WebhookFormat")]
    [InlineData(409, "Refused", "answered 409")]
    [InlineData(500, "Refused", "busy or failing")]
    [InlineData(408, "Failed", "busy or failing")]
    [InlineData(429, "Failed", "busy or failing")]
    [InlineData(503, "Failed", "busy or failing")]
    public async Task The_status_tells_whether_other_messages_are_worth_trying(int status, string outcome, string words)
    {
        _hook.Answer = _ => (status, "");
        var receipt = await Send();
        Assert.Equal((outcome, status is 400 or 409), ($"{receipt.Outcome}", receipt.IsFinal));
        Assert.Contains(words, receipt.Problem);
    }

    [Theory]
    [InlineData(429, "12", 12)]
    [InlineData(503, "Sat, 01 Jan 2000 00:00:40 GMT", 40)]
    [InlineData(429, "86400", 900)]
    [InlineData(429, "soon", 0)]
    public async Task The_wait_that_an_answer_asks_for_is_passed_on(int status, string header, int seconds)
    {
        (_hook.Answer, _hook.MoreHeaders) = (_ => (status, ""), $"Retry-After: {header}\r\n");
        Assert.Equal(TimeSpan.FromSeconds(seconds), (await Send()).Wait);
    }

    [Fact]
    public async Task A_certificate_for_another_name_is_quoted()
    {
        using var folder = new ScratchFolder();
        var site = new SiteAuthority("chat.plant.example");
        using var server = new LocalHttpServer(certificate: site.Context);

        var receipt = await Send(url: server.Url, authority: folder.Write("root.pem", site.Root.ExportCertificatePem()));

        Assert.Contains("is for chat.plant.example", receipt.Problem);
        Assert.Empty(server.Calls);
    }

    [Fact]
    public async Task What_is_for_this_computer_does_not_go_to_the_system_s_proxy()
    {
        using var folder = new ScratchFolder();
        using var proxy = new LocalHttpServer();
        var keys = $$"""
            "Dashboard": { "Enabled": false }, "Notify": { "Webhook": "{{_hook.Url.Replace("127.0.0.1", "localhost")}}/hook" },
            "Influx": { "Url": "{{_hook.Url}}", "Organization": "plant", "Bucket": "edge", "Token": "s3cret" }
            """;
        var file = folder.Write("plant.json", $$"""{ "Edge": { {{keys}} } }""");
        using var edge = new EdgeProcess(folder.Path, new() { ["http_proxy"] = proxy.Url, ["no_proxy"] = "", ["NO_PROXY"] = "" }, "check", "--notify", "--config", file);

        var call = await edge.EndAsync();

        Assert.True(call.ExitCode == 0, call.Error);
        Assert.Equal((0, 2), (proxy.Calls.Count, _hook.Calls.Count));
    }

    private Task<Receipt> Send(WebhookFormat format = default, string url = null, string authority = null)
    {
        var options = new NotifyOptions { Webhook = url ?? _hook.Url, WebhookFormat = format, Site = "North", CertificateAuthorityFile = authority };
        var notice = Notice.Of("stuck", Notice.Raised, AlarmPriority.High, "postdn", _time.GetUtcNow(), "The probe is stuck.");
        return new Webhook(options, _time).SendAsync([notice], default);
    }
}
