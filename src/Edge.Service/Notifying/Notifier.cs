using Edge.Control.Alarms;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using NodaTime;

namespace Edge.Service.Notifying;

/// <summary>Tells each receiver of the alarms. Each has its own queue, so one that is down delays no other.</summary>
internal sealed class Notifier(EdgeConfiguration configuration, TimeProvider time) : IAsyncDisposable
{
    private static readonly TimeSpan StepEvery = TimeSpan.FromMilliseconds(500);

    public IReadOnlyList<Dispatcher> Dispatchers { get; } =
    [
        .. from to in Receivers(configuration, time)
           select new Dispatcher(to.Name, to.SetUp, to.Receiver, new NoticeQueue(QueueFile.In(configuration.Options.DataDirectory, to.Name), time), time),
    ];

    public static IEnumerable<(string Name, Extra SetUp, IReceiver Receiver)> Receivers(EdgeConfiguration configuration, TimeProvider time)
    {
        var notify = configuration.Options.Notify!;
        if (configuration.Extras.Webhook is { } webhook)
        {
            yield return ("webhook", webhook, new Webhook(notify, time));
        }

        if (configuration.Extras.Mail is { } mail)
        {
            yield return ("mail", mail, new Mailer(notify.Mail!, notify.SiteName, DateTimeZoneProviders.Tzdb[configuration.Options.TimeZone ?? "UTC"], time));
        }
    }

    /// <summary>Touches memory alone, so a cycle may call it.</summary>
    public void Hear(JournalEvent happening)
    {
        if (Dispatchers.Count > 0 && happening.Kind is "Alarm" or "Cleared"
            && Enum.Parse<AlarmPriority>(happening.Priority) is var priority && priority >= configuration.Options.Notify!.MinPriority)
        {
            var notice = Notice.Of(happening.Code, happening.Kind == "Alarm" ? Notice.Raised : Notice.Cleared, priority, happening.Loop, happening.Time, happening.Message);
            foreach (var dispatcher in Dispatchers)
            {
                dispatcher.Queue.Add(notice);
            }
        }
    }

    /// <summary>Clears what was told as raised before a restart and has not come back, since no event will.</summary>
    /// <param name="now">The plant's time.</param>
    /// <param name="standing">The alarms that stand, by loop and code.</param>
    public void ClearBygones(DateTimeOffset now, HashSet<(string? Loop, string Code)> standing)
    {
        foreach (var queue in Dispatchers.Select(dispatcher => dispatcher.Queue))
        {
            foreach (var old in queue.Inherited.Where(notice => !standing.Contains((notice.Loop, notice.Code))))
            {
                queue.Add(Notice.Of(old.Code, Notice.Cleared, old.Priority, old.Loop, now, $"Cleared, since it has not come back after a restart: {old.Text}"));
            }
        }
    }

    /// <summary>Sends until it is cancelled, and then returns. What is unsent goes after the next start.</summary>
    public Task RunAsync(CancellationToken stop) => Task.WhenAll(Dispatchers.Select(dispatcher => Task.Run(() => RunAsync(dispatcher, stop), CancellationToken.None)));

    public async ValueTask DisposeAsync() => await Task.WhenAll(Dispatchers.Select(dispatcher => dispatcher.Queue.DisposeAsync().AsTask()));

    private async Task RunAsync(Dispatcher dispatcher, CancellationToken stop)
    {
        using var timer = new PeriodicTimer(StepEvery, time);
        try
        {
            do
            {
                await dispatcher.StepAsync(stop);
            }
            while (await timer.WaitForNextTickAsync(stop));
        }
        catch (Exception) when (stop.IsCancellationRequested)
        {
            // A message that was cut short is still in the queue.
        }
    }
}
