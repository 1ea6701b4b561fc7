using Edge.Host.Installation;
using Microsoft.Extensions.Hosting.Systemd;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Host.Tests.Installation;

public sealed class WatchdogTests
{
    [Fact]
    public async Task The_watchdog_is_silent_while_a_cycle_hangs()
    {
        var (time, systemd, asked) = (new FakeTimeProvider(), new Notifier(), 0);
        bool[] responsive = [true, false, false, true];
        using var watchdog = new Watchdog(systemd, TimeSpan.FromSeconds(40), () => responsive[Interlocked.Increment(ref asked) - 1], time);

        await watchdog.StartAsync(default);
        for (var round = 1; round <= responsive.Length; round++)
        {
            await Wait.Until(() => Volatile.Read(ref asked) == round);
            time.Advance(TimeSpan.FromSeconds(round < responsive.Length ? 10 : 0));
        }

        await watchdog.StopAsync(default);
        Assert.Equal(["WATCHDOG=1", "WATCHDOG=1"], systemd.Sent);
    }

    private sealed class Notifier : ISystemdNotifier
    {
        public List<string> Sent { get; } = [];

        public bool IsEnabled => true;

        public void Notify(ServiceState state) => Sent.Add(state.ToString());
    }
}
