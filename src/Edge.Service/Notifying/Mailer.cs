using System.Globalization;
using MimeKit;
using NodaTime;

namespace Edge.Service.Notifying;

/// <summary>Sends plain text by SMTP, with times in the plant's zone.</summary>
internal sealed class Mailer(MailOptions options, string site, DateTimeZone zone, TimeProvider time) : IReceiver
{
    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(20);

    public async Task<Receipt> SendAsync(IReadOnlyList<Notice> notices, CancellationToken cancellation)
    {
        using var message = Compose(notices);
        var to = message.To.Mailboxes.Where(box => !notices.All(notice => notice.Served?.Contains(box.Address) == true)).ToList();
        using var session = new MailSession(options, Timeout);

        // Nobody is left once the last who waited has been taken off the list.
        return to.Count == 0 ? new Receipt(Outcome.Delivered) : await session.DeliverAsync(message, to, cancellation);
    }

    public static string OneLine(string text) => string.Concat(text.Select(letter => char.IsControl(letter) || letter is '\u2028' or '\u2029' ? ' ' : letter));

    private static string Heading(Notice notice) => OneLine($"{notice.Priority} alarm {notice.Code} {notice.State}{(notice.Loop is null ? "" : $" in {notice.Loop}")}");

    private MimeMessage Compose(IReadOnlyList<Notice> notices)
    {
        var whole = notices is [var one] ? one : Notice.Summarize(notices);
        var paragraphs = notices.Select(notice => $"{Heading(notice)}\n{Stamp(notice.Time)}\n{OneLine(notice.Text)}\n");
        var from = MailboxAddress.Parse(options.From!);
        var message = new MimeMessage
        {
            From = { from },
            Date = time.GetUtcNow(),
            MessageId = $"{whole.Id}@edge.invalid",
            Subject = $"Edge at {OneLine(site)}: {(notices.Count == 1 ? Heading(whole) : $"{notices.Count} alarms raised or cleared, up to {whole.Priority}")}",
            Headers = { { "Auto-Submitted", "auto-generated" } },
            Body = new TextPart("plain") { Text = string.Join('\n', notices.Count == 1 ? paragraphs : paragraphs.Prepend($"{OneLine(whole.Text)}\n")) },
        };
        message.To.AddRange(options.To.Select(MailboxAddress.Parse).DistinctBy(box => box.Address.ToUpperInvariant()));
        return message;
    }

    private string Stamp(DateTimeOffset at) => $"{Instant.FromDateTimeOffset(at).InZone(zone).ToString("yyyy-MM-dd HH:mm:ss", CultureInfo.InvariantCulture)} {zone.Id}";
}
