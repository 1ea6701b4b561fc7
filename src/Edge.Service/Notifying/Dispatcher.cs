using Edge.Control.Alarms;
using Edge.Service.Configuration;

namespace Edge.Service.Notifying;

/// <summary>Empties one receiver's queue: decides when to send, when to sum up, and when to try again.</summary>
/// <param name="name">"webhook" or "mail".</param>
/// <param name="setUp">Its part of the configuration.</param>
/// <param name="receiver">Used only once that is sound.</param>
/// <param name="queue">What waits for it.</param>
/// <param name="time">The computer's clock.</param>
internal sealed class Dispatcher(string name, Extra setUp, IReceiver receiver, NoticeQueue queue, TimeProvider time)
{
    // More than Burst notices at once, or Flood within the window, are summed up.
    private const int Burst = 10, Flood = 20, LongestSummary = 500;

    // After so many refusals in a row no summary is halved. It takes ten to find one bad notice in the longest summary.
    private const int MostRefusals = 12;

    private static readonly TimeSpan FloodWindow = TimeSpan.FromMinutes(10);
    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(1), LongestGathering = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan ShortWait = TimeSpan.FromMinutes(1), LongWait = TimeSpan.FromMinutes(5);

    private readonly long _origin = time.GetTimestamp();
    private readonly Queue<(TimeSpan At, int Notices)> _sent = [];
    private readonly Backoff _outage = new();
    private readonly HeldNotices _held = new();
    private (TimeSpan Since, TimeSpan LastGrew, int Count)? _gathering;
    private TimeSpan _lastSent;
    private string? _lastProblem;
    private bool _prepared;

    public string Name => name;

    public NoticeQueue Queue => queue;

    /// <summary>What is wrong with its keys or their files.</summary>
    public string? SetUpProblem { get; private set; }

    /// <summary>What went wrong with the last message, or with one that still waits.</summary>
    public string? SendProblem { get; private set; }

    private TimeSpan Now => time.GetElapsedTime(_origin);

    private bool IsFlooded => _sent.Sum(message => message.Notices) >= Flood;

    /// <summary>One attempt, with the secrets read afresh. It throws only when it is cancelled.</summary>
    public static async Task<Receipt> TrySendAsync(Extra setUp, IReceiver receiver, IReadOnlyList<Notice> notices, CancellationToken cancellation)
    {
        try
        {
            return setUp.Prepare() is { } problem ? new Receipt(Outcome.Failed, problem) : await receiver.SendAsync(notices, cancellation);
        }
        catch (Exception error) when (!cancellation.IsCancellationRequested)
        {
            // The words of an error that nobody foresaw might quote a secret.
            return new Receipt(Outcome.Failed, $"Sending as {setUp.Section} says failed with {error.GetType().Name}.");
        }
    }

    /// <summary>Call about once a second.</summary>
    public async Task StepAsync(CancellationToken cancellation)
    {
        if (!_prepared || SetUpProblem is not null)
        {
            (SetUpProblem, _prepared) = (setUp.Prepare(), true);
        }

        if (queue.Problem is not null)
        {
            queue.Save();
        }

        var waiting = queue.Waiting;
        while (_sent.TryPeek(out var oldest) && Now - oldest.At > FloodWindow)
        {
            _sent.Dequeue();
        }

        var (held, fresh) = (waiting.Where(_held.Contains).ToList(), waiting.Where(notice => !_held.Contains(notice)).ToList());
        var (hasNews, isRetry) = (IsGathered(fresh.Count), held.Count > 0 && Now >= _held.Retry.NotBefore);
        var urgent = waiting.Any(notice => notice is { Priority: AlarmPriority.High, State: Notice.Raised });
        var rests = IsFlooded && _outage.Failures == 0 && Now - _lastSent < (urgent ? ShortWait : LongWait);
        if (SetUpProblem is not null || !(hasNews || isRetry) || Now < _outage.NotBefore || rests)
        {
            return;
        }

        var isUp = await RetryAsync(held, isRetry, cancellation) && (!hasNews || await SendAsync(fresh, cancellation));
        if (isUp)
        {
            _outage.Reset();
            _gathering = hasNews ? null : _gathering;
        }

        _held.KeepOnly(queue.Waiting);
        if (_held.Problem is not null && Now >= _held.Retry.NotBefore)
        {
            _held.Retry.Fail(Now);
        }

        SendProblem = _lastProblem ?? _held.Problem;
    }

    /// <summary>The oldest goes before any new notice, so that a receiver that has been mended gets all in order.</summary>
    /// <inheritdoc cref="SendAsync" path="/returns"/>
    private async Task<bool> RetryAsync(List<Notice> held, bool isDue, CancellationToken cancellation)
    {
        if (held is not [var oldest, .. var rest])
        {
            return true;
        }

        if (!await SendAsync([oldest], cancellation))
        {
            return false;
        }

        var isMended = !queue.Waiting.Any(notice => notice.Id == oldest.Id);
        return await SendAsync(isMended ? rest : isDue ? [.. rest.OrderBy(_held.Tries)] : [], cancellation);
    }

    /// <summary>Sends notices singly or summed up. A summary that is refused is halved, since it may be too long or hold one bad notice.</summary>
    /// <returns>False if the receiver has failed.</returns>
    private async Task<bool> SendAsync(List<Notice> notices, CancellationToken cancellation)
    {
        var messages = new Stack<Notice[]>(notices.Chunk(IsFlooded || notices.Count > Burst ? LongestSummary : 1).Reverse());
        var refusals = 0;
        while (messages.TryPop(out var message))
        {
            var receipt = await TrySendAsync(setUp, receiver, message, cancellation);
            _lastProblem = receipt.Outcome is Outcome.Delivered or Outcome.Failed ? receipt.Problem : null;
            refusals = receipt.Outcome == Outcome.Refused ? refusals + 1 : 0;
            switch (receipt.Outcome)
            {
                case Outcome.Failed:
                    _outage.Fail(Now, receipt.Wait);
                    return false;
                case Outcome.Delivered:
                    queue.Remove(message);
                    _held.NoteAcceptance();
                    break;
                case Outcome.Refused when message.Length > 1 && refusals < MostRefusals:
                    messages.Push(message[(message.Length / 2)..]);
                    messages.Push(message[..(message.Length / 2)]);
                    break;
                case Outcome.Refused when message is [var one] && _held.IsHopeless(one, Now, receipt):
                    queue.Remove(message);
                    break;
                default:
                    queue.Serve(message, receipt.Served);
                    _held.Hold(message, Now, receipt);
                    break;
            }

            if (receipt.Outcome == Outcome.Delivered || receipt.Served.Count > 0)
            {
                _sent.Enqueue((_lastSent = Now, message.Length));
            }
        }

        return true;
    }

    /// <summary>The alarms of one cause come within moments, and should be judged together.</summary>
    private bool IsGathered(int count)
    {
        _gathering = count == 0 ? null : _gathering?.Count == count ? _gathering : (_gathering?.Since ?? Now, Now, count);
        return _gathering is var (since, lastGrew, _) && (Now - lastGrew >= Quiet || Now - since >= LongestGathering);
    }
}
