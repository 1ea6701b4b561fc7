using Edge.Opc.Client.Connecting;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Subscribing;

/// <summary>Keeps Publish requests waiting at the server for one session, and hands the answers to the feeds.</summary>
internal sealed class PublishPump : IDisposable
{
    private static readonly TimeSpan TickPeriod = TimeSpan.FromMilliseconds(500);

    private readonly Lock _gate = new();
    private readonly ClientSession _session;
    private readonly Dictionary<uint, (SubscriptionFeed Feed, long Added)> _feeds = [];
    private readonly List<(uint RequestId, long Sent)> _outstanding = [];
    private readonly List<Acknowledgement> _acknowledgements = [];
    private readonly ITimer _timer;
    private int _mostOutstanding = 10;
    private TimeSpan _patience;

    public PublishPump(ClientSession session)
    {
        _session = session;
        session.Channel.Unclaimed = Receive;
        _timer = session.Time.CreateTimer(_ => Fill(), null, TickPeriod, TickPeriod);
    }

    public void Add(uint subscriptionId, SubscriptionFeed feed)
    {
        lock (_gate)
        {
            _feeds[subscriptionId] = (feed, _session.Time.GetTimestamp());

            // A request waits its turn behind the others, each of which may wait for a keep-alive.
            _patience = _feeds.Values.Max(entry => entry.Feed.StaleAfter) * (_mostOutstanding + 1);
        }

        Fill();
    }

    /// <summary>The subscription may have died because the server lost our requests, so none is counted on any longer.</summary>
    public void Remove(uint subscriptionId)
    {
        lock (_gate)
        {
            _feeds.Remove(subscriptionId);
            _acknowledgements.RemoveAll(acknowledgement => acknowledgement.SubscriptionId == subscriptionId);
            _outstanding.Clear();
        }
    }

    public void Acknowledge(uint subscriptionId, uint number)
    {
        lock (_gate)
        {
            _acknowledgements.Add(new(subscriptionId, number));
        }
    }

    /// <summary>A lost message has used up a request, presumably the oldest.</summary>
    public void ReplaceLostRequest()
    {
        lock (_gate)
        {
            _outstanding.RemoveRange(0, Math.Min(1, _outstanding.Count));
        }

        Fill();
    }

    public void Dispose() => _timer.Dispose();

    // Feeds are called outside the lock, since they call back while holding theirs.
    private void Receive(Answer answer)
    {
        SubscriptionFeed? feed;
        SubscriptionFeed[] vanished = [];
        lock (_gate)
        {
            var index = _outstanding.FindIndex(request => request.RequestId == answer.RequestId);
            if (index >= 0)
            {
                var sent = _outstanding[index].Sent;
                _outstanding.RemoveAt(index);
                _mostOutstanding = answer.Status.Is(StatusCode.BadTooManyPublishRequests) ? Math.Max(1, _outstanding.Count) : _mostOutstanding;
                vanished = answer.Status.Is(StatusCode.BadNoSubscription) ? [.. from entry in _feeds.Values where entry.Added <= sent select entry.Feed] : [];
            }

            feed = answer.Response is PublishResponse { SubscriptionId: var id } ? _feeds.GetValueOrDefault(id).Feed : null;
        }

        _session.EndIfFatal(answer.Status);
        Array.ForEach(vanished, gone => gone.End(StatusCode.BadNoCommunication, "The server no longer has it."));

        // The results of acknowledgements say nothing about the data beside them. After an error the next request
        // waits for the timer, so that a server which refuses at once is not asked in a tight loop.
        if (answer.Response is PublishResponse response)
        {
            feed?.Receive(response.Message, response.More);
            Fill();
        }
    }

    private void Fill()
    {
        lock (_gate)
        {
            while (_outstanding.Count > 0 && _session.Time.GetElapsedTime(_outstanding[0].Sent) > _patience)
            {
                _outstanding.RemoveAt(0);
            }

            try
            {
                while (_feeds.Count > 0 && _outstanding.Count < Math.Min(_feeds.Count + 2, _mostOutstanding) && !_session.Ended.IsCompleted)
                {
                    var id = _session.Channel.NextRequestId();
                    _outstanding.Add((id, _session.Time.GetTimestamp()));
                    _session.Channel.Send(id, _session.Ticket.Token!.Value, new PublishRequest([.. _acknowledgements]), _patience);
                    _acknowledgements.Clear();
                }
            }
            catch (OpcException e)
            {
                _session.End(e);
            }
        }
    }
}
