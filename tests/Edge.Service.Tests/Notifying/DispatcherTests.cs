using Edge.Control.Alarms;
using Edge.Service.Configuration;
using Edge.Service.Notifying;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Service.Tests.Notifying;

public sealed class DispatcherTests : IAsyncDisposable, IReceiver
{
    private static readonly Receipt Refusal = new(Outcome.Refused, "No.") { IsFinal = true };

    private readonly ScratchFolder _folder = new();
    private readonly FakeTimeProvider _time = new();
    private readonly List<(double Second, string[] Codes, bool Delivered)> _attempts = [];
    private readonly NoticeQueue _queue;
    private readonly Dispatcher _dispatcher;
    private Func<IReadOnlyList<Notice>, Receipt> _answer = _ => new Receipt(Outcome.Delivered);

    public DispatcherTests()
    {
        _queue = new NoticeQueue(_folder.File("queue.json"), TimeProvider.System);
        _dispatcher = new Dispatcher("webhook", new Extra("Edge:Notify", "plant.json", _folder.Path, (_, _, _) => { }), this, _queue, _time);
    }

    private List<string[]> Delivered => [.. _attempts.Where(attempt => attempt.Delivered).Select(attempt => attempt.Codes)];

    public async ValueTask DisposeAsync()
    {
        await _queue.DisposeAsync();
        _folder.Dispose();
    }

    Task<Receipt> IReceiver.SendAsync(IReadOnlyList<Notice> notices, CancellationToken cancellation)
    {
        var receipt = _answer(notices);
        _attempts.Add(((_time.GetUtcNow() - _time.Start).TotalSeconds, [.. notices.Select(notice => notice.Code)], receipt.Outcome == Outcome.Delivered));
        return Task.FromResult(receipt);
    }

    [Fact]
    public async Task A_receiver_that_is_down_is_tried_within_each_minute_at_first_and_then_gets_all_in_order()
    {
        _answer = _ => new Receipt(Outcome.Failed, "It is down.");
        Raise(0, 3);
        await Run(3600);

        var waits = _attempts.Zip(_attempts.Skip(1), (one, next) => next.Second - one.Second).ToList();
        Assert.Equal([2, 4, 8, 16, 32, 55, 55], waits.Take(7));
        Assert.InRange(waits.TakeWhile(wait => wait < 60).Sum(), 600, 700);
        Assert.Equal((300, "It is down."), (waits.Max(), _dispatcher.SendProblem));

        _answer = _ => new Receipt(Outcome.Delivered);
        await Run(300);
        Assert.Equal([["0"], ["1"], ["2"]], Delivered);
        Assert.Null(_dispatcher.SendProblem);
    }

    [Fact]
    public async Task A_flood_that_comes_over_some_seconds_is_one_summary()
    {
        for (var second = 0; second < 6; second++)
        {
            Raise(25 * second, 25);
            await Run(1);
        }

        await Run(5);

        Assert.Equal(Codes(150), Assert.Single(Delivered));
    }

    [Theory]
    [InlineData(AlarmPriority.Medium, 300)]
    [InlineData(AlarmPriority.High, 60)]
    public async Task Alarms_that_keep_coming_are_summed_up_and_none_is_lost_or_long_delayed(AlarmPriority priority, int interval)
    {
        for (var i = 0; i < 360; i++)
        {
            Raise(i, 1, priority);
            await Run(10);
        }

        await Run(interval);

        Assert.Equal(Codes(360), Delivered.SelectMany(codes => codes));
        Assert.InRange(Delivered.Count, 20, 22 + (3600 / interval));
        Assert.InRange(_attempts.Zip(_attempts.Skip(1), (one, next) => next.Second - one.Second).Max(), 0, interval + 2);
    }

    [Fact]
    public async Task A_summary_that_is_too_long_for_the_receiver_is_split()
    {
        _answer = notices => new Receipt(notices.Count <= 30 ? Outcome.Delivered : Outcome.Refused);
        Raise(0, 100);

        await Run(20);

        Assert.Equal((4, 100), (Delivered.Count, Delivered.SelectMany(codes => codes).Distinct().Count()));
    }

    [Theory]
    [InlineData(3, 1)]
    [InlineData(400, 1)]
    [InlineData(40, 20)]
    public async Task Messages_that_are_refused_for_good_hold_up_no_other_and_are_given_up_after_an_hour(int waiting, int bad)
    {
        _answer = notices => notices.Any(notice => Codes(bad).Contains(notice.Code)) ? Refusal : new Receipt(Outcome.Delivered);
        Raise(0, waiting);
        await Run(30);
        Assert.Equal(Codes(waiting).Skip(bad).Order(), Delivered.SelectMany(codes => codes).Order());

        await Run(900);
        Raise(waiting, 1, AlarmPriority.High);
        await Run(3);
        Assert.Equal([$"{waiting}"], Delivered[^1]);
        Assert.Equal((bad, "No."), (_queue.Waiting.Count, _dispatcher.SendProblem));

        await Run(4500);
        Assert.Equal((0, null), (_queue.Waiting.Count, _dispatcher.SendProblem));
    }

    [Theory]
    [InlineData(4)]
    [InlineData(60)]
    public async Task A_receiver_that_refuses_everything_is_not_besieged_and_gets_all_in_order_once_it_is_mended(int count)
    {
        Raise(0, 1);
        await Run(5);
        _answer = _ => Refusal;
        for (var i = 1; i < count; i++)
        {
            Raise(i, 1);
            await Run(7200 / count);
        }

        Assert.Equal((count - 1, "No."), (_queue.Waiting.Count, _dispatcher.SendProblem));
        Assert.InRange(_attempts.Count(attempt => attempt.Second > 3600), 1, 400);

        _answer = _ => new Receipt(Outcome.Delivered);
        await Run(300);
        Assert.Equal(Codes(count), Delivered.SelectMany(codes => codes));
        Assert.Null(_dispatcher.SendProblem);
    }

    [Fact]
    public async Task A_recipient_who_is_put_off_gets_all_later_and_delays_nobody()
    {
        var (isFull, got) = (true, new List<string>());
        _answer = notices =>
        {
            got.AddRange(notices.Where(notice => notice.Served is null).Select(notice => $"duty {notice.Code}"));
            got.AddRange(notices.Where(_ => !isFull).Select(notice => $"chief {notice.Code}"));
            return isFull ? new Receipt(Outcome.Deferred, "Later.") { Served = notices.Any(notice => notice.Served is null) ? ["duty"] : [] } : new(Outcome.Delivered);
        };
        for (var i = 0; i < 3; i++)
        {
            Raise(i, 1);
            await Run(3);
            Assert.Equal($"duty {i}", got[^1]);
            await Run(600);
        }

        await Wait.Until(() => QueueFile.Read(_folder.File("queue.json"))?.Waiting is [_, _, { Served: ["duty"] }]);
        isFull = false;
        await Run(300);
        Assert.Equal(["duty 0", "duty 1", "duty 2", "chief 0", "chief 1", "chief 2"], got);
    }

    [Fact]
    public async Task A_receiver_that_asks_for_a_pause_gets_it_even_for_a_new_alarm()
    {
        _answer = _ => new Receipt(Outcome.Failed, "Busy.") { Wait = TimeSpan.FromSeconds(12) };
        Raise(0, 1);
        await Run(5);
        Raise(1, 1, AlarmPriority.High);
        await Run(10);

        Assert.Equal([1, 13], _attempts.Select(attempt => attempt.Second));
    }

    [Fact]
    public async Task An_unforeseen_error_loses_nothing_and_its_words_are_not_repeated()
    {
        _answer = _ => throw new UriFormatException("/hooks/secret");
        Raise(0, 1);

        await Run(3);

        Assert.Single(_queue.Waiting);
        Assert.Contains("UriFormatException", _dispatcher.SendProblem);
        Assert.DoesNotContain("secret", _dispatcher.SendProblem);
    }

    private static IEnumerable<string> Codes(int count) => Enumerable.Range(0, count).Select(i => $"{i}");

    private void Raise(int first, int count, AlarmPriority priority = AlarmPriority.Medium)
    {
        foreach (var i in Enumerable.Range(first, count))
        {
            _queue.Add(Notice.Of($"{i}", Notice.Raised, priority, "postdn", _time.GetUtcNow(), "Something is wrong."));
        }
    }

    private async Task Run(int seconds)
    {
        for (var i = 0; i < seconds; i++)
        {
            await _dispatcher.StepAsync(default);
            _time.Advance(TimeSpan.FromSeconds(1));
        }
    }
}
