using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Hosting.Systemd;

namespace Edge.Host.Installation;

/// <summary>Tells systemd that the service is alive, for as long as no cycle hangs.</summary>
/// <param name="limit">The silence after which systemd restarts the service.</param>
internal sealed class Watchdog(ISystemdNotifier systemd, TimeSpan limit, Func<bool> isResponsive, TimeProvider time) : BackgroundService
{
    private static readonly ServiceState Alive = new("WATCHDOG=1");

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(limit / 4, time);
        using var ending = stoppingToken.Register(timer.Dispose);
        do
        {
            if (isResponsive())
            {
                systemd.Notify(Alive);
            }
        }
        while (await timer.WaitForNextTickAsync(CancellationToken.None));
    }
}
