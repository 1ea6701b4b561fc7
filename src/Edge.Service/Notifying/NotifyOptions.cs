using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using Edge.Control.Alarms;
using Edge.Historian.Network;

namespace Edge.Service.Notifying;

/// <summary>The <c>Edge:Notify</c> section.</summary>
internal sealed class NotifyOptions : IValidatableObject
{
    [Description("A URL that gets a JSON POST for each alarm that is raised or cleared. If its path is a secret, use WebhookFile or Edge__Notify__Webhook.")]
    public string? Webhook { get; set; }

    [Description("A file that holds that URL, in place of Webhook.")]
    public string? WebhookFile { get; set; }

    [Description("What the webhook gets. Full has every field. Text suits Slack, Mattermost and Google Chat, Teams is a card, and Plain is bare text for ntfy.")]
    public WebhookFormat WebhookFormat { get; set; } = WebhookFormat.Full;

    [Description($"For the webhook. {HttpRoute.AuthorityMeaning}")]
    public string? CertificateAuthorityFile { get; set; }

    [Description($"For the webhook. {HttpRoute.ProxyMeaning}")]
    public string? Proxy { get; set; }

    [Description("The same by mail.")]
    public MailOptions? Mail { get; set; }

    [Description("The lowest priority that is sent.")]
    public AlarmPriority MinPriority { get; set; } = AlarmPriority.Medium;

    [Description("What the messages call this plant. The default is the computer's name.")]
    public string? Site { get; set; }

    public bool HasWebhook => Webhook is not null || WebhookFile is not null;

    /// <summary>Null unless <see cref="Webhook"/> is an http or https address.</summary>
    public Uri? WebhookUrl => Uri.TryCreate(Webhook?.Trim(), UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;

    public string SiteName => string.IsNullOrWhiteSpace(Site) ? Environment.MachineName : Site;

    public IEnumerable<ValidationResult> Validate(ValidationContext validationContext)
    {
        if (!HasWebhook && Mail is null)
        {
            yield return new("names no receiver. Set Webhook, WebhookFile or Mail, or leave the section out.");
        }
    }
}
