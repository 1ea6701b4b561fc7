using System.Net.Http.Headers;
using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Service.Recording;

namespace Edge.Service.Notifying;

internal enum WebhookFormat { Full, Text, Teams, Discord, Plain }

/// <summary>A message in the form that its receiver shows.</summary>
internal static class WebhookBody
{
    // That of a Teams workflow, which accepts any JSON and shows only cards. Other flows have it too, and need the fields.
    private const string WorkflowPath = "/triggers/manual/paths/invoke";

    public static HttpContent Of(IReadOnlyList<Notice> notices, NotifyOptions options)
    {
        var (notice, site) = (notices is [var one] ? one : Notice.Summarize(notices), options.SiteName);

        // A chat shows the text alone, so it says where the alarm is.
        var text = $"{site}{(notice.Loop is null ? "" : $", {notice.Loop}")}: {notice.Text}";
        if (options.WebhookFormat == WebhookFormat.Plain)
        {
            return new StringContent(text);
        }

        var alarms = notices.Count > 1 ? notices : [];
        var body = options.WebhookFormat switch
        {
            WebhookFormat.Text => new JsonObject { ["text"] = text },
            WebhookFormat.Discord => new JsonObject { ["content"] = text },
            WebhookFormat.Teams => [],
            _ => Json(new { notice.Id, notice.Code, notice.State, notice.Priority, notice.Loop, notice.Time, text, site, alarms }),
        };
        var isWorkflow = options.WebhookUrl!.AbsolutePath.Contains(WorkflowPath, StringComparison.OrdinalIgnoreCase);
        if (options.WebhookFormat == WebhookFormat.Teams || (options.WebhookFormat == WebhookFormat.Full && isWorkflow))
        {
            body["type"] = "message";
            body["attachments"] = new JsonArray(Card($"{notice.Priority} alarm {notice.State}", text));
        }

        return new StringContent(body.ToJsonString(Answers.JsonFormat), new MediaTypeHeaderValue("application/json"));
    }

    private static JsonObject Card(string title, string text)
    {
        object[] body = [new { type = "TextBlock", text = title, weight = "Bolder" }, new { type = "TextBlock", text, wrap = true }];
        var card = Json(new { type = "AdaptiveCard", version = "1.2", body });
        card["$schema"] = "http://adaptivecards.io/schemas/adaptive-card.json";
        return new JsonObject { ["contentType"] = "application/vnd.microsoft.card.adaptive", ["content"] = card };
    }

    private static JsonObject Json(object fields) => JsonSerializer.SerializeToNode(fields, Answers.JsonFormat)!.AsObject();
}
