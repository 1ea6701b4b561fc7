namespace Edge.Service.Notifying;

/// <summary>What came of one message.</summary>
internal enum Outcome
{
    Delivered,

    /// <summary>The receiver is down, busy or wrongly set up. No other message would fare better.</summary>
    Failed,

    /// <summary>The receiver answered no, and that may be for this message alone.</summary>
    Refused,

    /// <summary>Some of its recipients are to be tried again.</summary>
    Deferred,
}

/// <param name="Problem">Free of secrets. A message can be delivered and yet miss some of its recipients.</param>
internal sealed record Receipt(Outcome Outcome, string? Problem = null)
{
    /// <summary>Whether the receiver says that it would refuse the message again.</summary>
    public bool IsFinal { get; init; }

    /// <summary>How long the receiver asks to be left alone.</summary>
    public TimeSpan Wait { get; init; }

    /// <summary>The recipients who need a deferred message no more.</summary>
    public IReadOnlyList<string> Served { get; init; } = [];
}

internal interface IReceiver
{
    /// <summary>Sends one message, once: a notice, or the summary of several.</summary>
    Task<Receipt> SendAsync(IReadOnlyList<Notice> notices, CancellationToken cancellation);
}
