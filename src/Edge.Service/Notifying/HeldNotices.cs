namespace Edge.Service.Notifying;

/// <summary>The notices that a receiver has turned down. They stay in its queue, and step aside for later ones.</summary>
internal sealed class HeldNotices
{
    private static readonly TimeSpan FinalPatience = TimeSpan.FromHours(1), Patience = TimeSpan.FromDays(1);

    private readonly Dictionary<string, (TimeSpan Since, int Tries)> _held = [];

    // Whether a message was accepted after the last of these was first turned down. Only then is the fault theirs.
    private bool _takesOthers;

    public Backoff Retry { get; } = new();

    /// <summary>The latest reason; null when none is held.</summary>
    public string? Problem { get; private set; }

    public bool Contains(Notice notice) => _held.ContainsKey(notice.Id);

    /// <summary>How often it was refused on its own.</summary>
    public int Tries(Notice notice) => _held.GetValueOrDefault(notice.Id).Tries;

    public void NoteAcceptance() => _takesOthers = true;

    /// <summary>Holds the notices of one message. They may be held already.</summary>
    public void Hold(IReadOnlyList<Notice> message, TimeSpan now, Receipt answer)
    {
        Problem = answer.Problem;
        foreach (var notice in message)
        {
            if (!_held.TryGetValue(notice.Id, out var held))
            {
                // A new refusal by a receiver that was well earns quick retries.
                if (_takesOthers)
                {
                    Retry.Reset();
                }

                (held.Since, _takesOthers) = (now, false);
            }

            _held[notice.Id] = (held.Since, held.Tries + (message.Count == 1 && answer.Outcome == Outcome.Refused ? 1 : 0));
        }
    }

    /// <summary>Whether a notice has been refused for long by a receiver that takes others. One that refuses everything loses nothing.</summary>
    public bool IsHopeless(Notice notice, TimeSpan now, Receipt answer) =>
        _takesOthers && _held.TryGetValue(notice.Id, out var held) && now - held.Since > (answer.IsFinal ? FinalPatience : Patience);

    /// <summary>Forgets those that have left the queue.</summary>
    public void KeepOnly(IReadOnlyList<Notice> waiting)
    {
        foreach (var id in _held.Keys.Except(waiting.Select(notice => notice.Id)).ToList())
        {
            _held.Remove(id);
        }

        if (_held.Count == 0)
        {
            Problem = null;
            Retry.Reset();
        }
    }
}
