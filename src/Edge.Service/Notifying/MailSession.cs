using Edge.Historian.Network;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;

namespace Edge.Service.Notifying;

/// <summary>One connection for one message. An address that is refused does not keep the message from the others.</summary>
internal sealed class MailSession : SmtpClient
{
    private readonly MailOptions _options;
    private readonly List<(string Address, int Code, string Words)> _turnedDown = [];
    private bool _isGreeted;

    public MailSession(MailOptions options, TimeSpan timeout)
    {
        (_options, Timeout) = (options, (int)timeout.TotalMilliseconds);

        // A plant's network seldom reaches the lists of revoked certificates.
        CheckCertificateRevocation = false;
        ServerCertificateValidationCallback = PrivateAuthority.Load(options.CertificateAuthorityFile);
    }

    private string Server => $"The mail server {_options.Host}:{_options.PortOrDefault}";

    private string TurnedDown => string.Join(", ", _turnedDown.Select(one => $"{one.Address} ({one.Code} {one.Words})"));

    /// <param name="message">Its header names all the recipients.</param>
    /// <param name="to">Those who do not have it yet.</param>
    /// <param name="cancellation">The only cause of an exception that is foreseen.</param>
    public async Task<Receipt> DeliverAsync(MimeMessage message, List<MailboxAddress> to, CancellationToken cancellation)
    {
        var security = _options.Security switch
        {
            MailSecurity.StartTls => SecureSocketOptions.StartTls,
            MailSecurity.Tls => SecureSocketOptions.SslOnConnect,
            _ => SecureSocketOptions.None,
        };
        try
        {
            await ConnectAsync(_options.Host!, _options.PortOrDefault, security, cancellation);
            _isGreeted = true;
            if (_options.UserName is not null)
            {
                await AuthenticateAsync(_options.UserName, _options.Password!, cancellation);
            }

            await SendAsync(message, message.From.Mailboxes.Single(), to, cancellation);
        }
        catch (Exception error) when (IsForeseen(error) && !cancellation.IsCancellationRequested)
        {
            return _turnedDown.Count == to.Count ? ForNobody(othersHaveIt: to.Count < message.To.Count) : Failure(error);
        }

        await DisconnectAsync(quit: true, cancellation).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // Only a 5xx is final.
        var later = _turnedDown.Where(one => one.Code < 500).Select(one => one.Address).ToList();
        return later.Count > 0 ? Deferred() with { Served = [.. to.Select(box => box.Address).Except(later)] } : Delivered();
    }

    protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response) =>
        _turnedDown.Add((mailbox.Address, (int)response.StatusCode, Words(response.Response)));

    protected override void OnNoRecipientsAccepted(MimeMessage message) => throw new SmtpProtocolException("No recipient was accepted.");

    private static bool IsForeseen(Exception error) => error is IOException or System.Net.Sockets.SocketException or TimeoutException or ProtocolException
        or SmtpCommandException or AuthenticationException or SslHandshakeException or NotSupportedException or InvalidOperationException or OperationCanceledException;

    private Receipt Delivered() =>
        new(Outcome.Delivered, _turnedDown.Count == 0 ? null : $"{Server} took the last message, but not for {TurnedDown}. Check Notify:Mail:To.");

    private Receipt Deferred() => new(Outcome.Deferred, $"{Server} does not take a message for {TurnedDown} at present. The service tries again after a 4xx.");

    private Receipt ForNobody(bool othersHaveIt) => _turnedDown.Exists(one => one.Code < 500) ? Deferred()
        : othersHaveIt ? Delivered()
        : new Receipt(Outcome.Failed, $"{Server} refuses {TurnedDown}. Check Notify:Mail:To.");

    private Receipt Failure(Exception error)
    {
        var words = Words(error.Message).TrimEnd('.');
        if (error is SmtpCommandException { ErrorCode: SmtpErrorCode.MessageNotAccepted, StatusCode: not SmtpStatusCode.ServiceNotAvailable and var status })
        {
            return new Receipt(Outcome.Refused, $"{Server} does not take the message: {(int)status} {words}.") { IsFinal = (int)status >= 500 };
        }

        var what = error switch
        {
            AuthenticationException => $"refuses the login ({words}). Check Notify:Mail:UserName and Password, and that the server allows this user a password login.",
            ServiceNotAuthenticatedException => $"asks for a login ({words}). Set Notify:Mail:UserName and Password.",
            SslHandshakeException when CertificateRefusal.In(error) is { } refusal => refusal.Advise("Notify:Mail:Host", "Notify:Mail:CertificateAuthorityFile"),
            SslHandshakeException => "speaks no TLS on that port, or none that this computer allows. Check Notify:Mail:Security and Port.",
            NotSupportedException => $"lacks something: {words}. Check Notify:Mail:Security and UserName.",
            SmtpCommandException command => $"does not take the message: {(int)command.StatusCode} {words}.",

            // A port that speaks TLS from the start waits for the client, and the client for its greeting.
            TimeoutException or OperationCanceledException or IOException or ProtocolException when !_isGreeted && _options.Security != MailSecurity.Tls =>
                $"sends no greeting ({words}). If that port speaks TLS at once, as 465 does, set Notify:Mail:Security to Tls. Otherwise check Host and Port.",
            _ => $"does not take the message: {words}.",
        };
        return new Receipt(Outcome.Failed, $"{Server} {what}");
    }

    /// <summary>The server's words on one line, without the password should it echo that.</summary>
    private string Words(string text) => Mailer.OneLine(_options.Password is { Length: > 0 } secret ? text.Replace(secret, "***", StringComparison.Ordinal) : text);
}
