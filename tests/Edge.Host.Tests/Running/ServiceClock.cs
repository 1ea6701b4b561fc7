using System.Diagnostics;
using Edge.Host.Running;
using Edge.Service.Configuration;
using Edge.Service.Running;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Host.Tests.Running;

/// <summary>
/// Fake time for a service that talks over real sockets. It moves in small steps, and stands still during a cycle, so that a busy machine
/// is never taken for a stall. The calendar stays the real one, which commands and other processes share.
/// </summary>
internal sealed class ServiceClock : TimeProvider, IAsyncDisposable
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(20);

    /// <summary>In real time. A cycle that takes longer is waiting for a time-out, which needs the clock to move.</summary>
    private static readonly TimeSpan LongestCycle = TimeSpan.FromSeconds(2);

    private readonly FakeTimeProvider _fake = new();
    private readonly Dictionary<PlcWorker, long> _busySince = [];
    private readonly bool _hurries;
    private readonly Task _ticking;
    private volatile EdgeService[] _services = [];
    private volatile bool _starting, _disposed;

    /// <param name="hurries">Whether to run ahead of real time while all links are up. Only a server on this clock can keep pace.</param>
    public ServiceClock(bool hurries)
    {
        _hurries = hurries;
        _ticking = Task.Run(TickAsync);
    }

    public TimeSpan CalendarError { get; set; }

    public override long TimestampFrequency => _fake.TimestampFrequency;

    private List<PlcWorker> Workers =>
        [.. _services.Where(service => service.ExecuteTask is { IsCompleted: false }).SelectMany(service => service.Plcs)];

    public override long GetTimestamp() => _fake.GetTimestamp();

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + CalendarError;

    public override ITimer CreateTimer(TimerCallback callback, object state, TimeSpan dueTime, TimeSpan period) =>
        _fake.CreateTimer(callback, state, dueTime, period);

    /// <summary>Starts a service on this clock.</summary>
    public async Task<ServiceHost> StartAsync(EdgeConfiguration configuration)
    {
        // Its first cycle may come before it is known here.
        _starting = true;
        try
        {
            var host = await ServiceHost.StartAsync(configuration, builder => builder.Services.AddSingleton<TimeProvider>(this));
            _services = [.. _services, host.Service];
            return host;
        }
        finally
        {
            _starting = false;
        }
    }

    public async ValueTask DisposeAsync()
    {
        _disposed = true;
        await _ticking;
    }

    private async Task TickAsync()
    {
        for (var last = Stopwatch.GetTimestamp(); !_disposed;)
        {
            var hurried = _hurries && Workers is [_, ..] running && running.TrueForAll(worker => worker.Link.Status.Connected);
            await Task.Delay(hurried ? Step / 5 : Step);
            var passed = Stopwatch.GetElapsedTime(last);
            last = Stopwatch.GetTimestamp();

            // One tick gives a cycle that is under way a length, by which it shows.
            _fake.Advance(TimeSpan.FromTicks(1));
            if (!_starting && Workers is var workers && workers.FindAll(IsInCycle).Count == 0)
            {
                // Without a service, only a server is on this clock, and its clients are on the real one.
                _fake.Advance(workers.Count == 0 ? passed : Step);
            }
        }
    }

    private bool IsInCycle(PlcWorker worker)
    {
        if (worker.BusyFor == TimeSpan.Zero)
        {
            _busySince.Remove(worker);
            return false;
        }

        _busySince.TryAdd(worker, Stopwatch.GetTimestamp());
        return Stopwatch.GetElapsedTime(_busySince[worker]) < LongestCycle;
    }
}
