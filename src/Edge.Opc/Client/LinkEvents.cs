using Microsoft.Extensions.Logging;

namespace Edge.Opc.Client;

/// <summary>One link's log and counters.</summary>
internal sealed class LinkEvents(string endpoint, ILogger log)
{
    private readonly RepeatFilter _warnings = new(log);
    private int _gaps, _renewals;

    public int Gaps => _gaps;

    public int Renewals => _renewals;

    public void Warn(string message) => _warnings.Warn(endpoint, message);

    public void Inform(string message) => log.LogInformation("{Source}: {Message}", endpoint, message);

    /// <summary>What goes wrong from here on is news again.</summary>
    public void Forget() => _warnings.Reset();

    public void Renewed() => Interlocked.Increment(ref _renewals);

    public void Gap()
    {
        Interlocked.Increment(ref _gaps);
        Warn("A notification message was lost for good, so every value is read again.");
    }
}
