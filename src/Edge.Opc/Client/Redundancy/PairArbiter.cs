using Edge.Opc.Client.Connecting;

namespace Edge.Opc.Client.Redundancy;

/// <summary>Decides which server of a redundant pair is used. The session with one has been closed before the other is touched.</summary>
/// <param name="use">Hands a session to the link, or with null takes it away.</param>
internal sealed class PairArbiter(ServerLine[] servers, Action<ServerLine, LiveSession?> use, PlcSight sight, TimeProvider time)
{
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(100);

    /// <summary>How long the first server to answer waits for the other's first answer.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(3);

    /// <summary>A server that leaves a health check unanswered for this long gives way to one that answers, however long the time-out.</summary>
    private static readonly TimeSpan Silence = TimeSpan.FromSeconds(6);

    private volatile ServerLine? _inUse;

    /// <summary>Why a server cannot be used; null if it can.</summary>
    public static string? Problem(ServerLine server) => server.Live?.Session switch
    {
        null => server.Status.Problem,
        { ServiceLevel: <= ServiceLevel.NoData and var level } => $"It has no data: its ServiceLevel is {level}.",
        _ when server.HasLostPlc => "It has lost its PLC: none of its tags is good.",
        { Names.Renamed.Count: > 0 } => "It has other names behind some node ids, which edge check lists.",
        _ => null,
    };

    /// <param name="retryInterval">How often a server that has lost its PLC is tried.</param>
    /// <param name="cancellation">The only way for it to end.</param>
    public Task RunAsync(TimeSpan retryInterval, CancellationToken cancellation) => Task.WhenAll(
    [
        ChooseAsync(cancellation),
        .. servers.Select(server => sight.WatchForReturnAsync(server, () => server == _inUse, retryInterval, cancellation)),
    ]);

    private static string Cause(ServerLine server, ClientSession session) =>
        session.Unanswered > Silence ? "it does not answer"
        : server.HasLostPlc ? "it has lost its PLC"
        : $"its ServiceLevel is {session.ServiceLevel}";

    private async Task ChooseAsync(CancellationToken cancellation)
    {
        (int Index, LiveSession Live)? used = null;
        long? firstReady = null;
        while (true)
        {
            await Task.Delay(Tick, time, cancellation).ConfigureAwait(false);
            var sessions = Array.ConvertAll(servers, server => server.Live is { Session.Ended.IsCompleted: false } live ? live : null);
            if (used is var (before, old))
            {
                sight.Judge(servers[before], old);
                if (sessions[before] != old || Choose(sessions, before) != before)
                {
                    use(servers[before], null);
                    old.Session.End(new(StatusCode.BadOutOfService, $"The server is no longer used: {Cause(servers[before], old.Session)}."));
                    await old.Closed.WaitAsync(cancellation).ConfigureAwait(false);
                    used = null;
                    _inUse = null;
                }
            }
            else if (Choose(sessions, inUse: null) is { } next)
            {
                firstReady ??= time.GetTimestamp();
                var isUnbeatable = next == 0 && sessions[0]!.Session.ServiceLevel == ServiceLevel.Highest;
                if (isUnbeatable || servers.All(server => server.WasTried) || time.GetElapsedTime(firstReady.Value) > Grace)
                {
                    used = (next, sessions[next]!);
                    _inUse = servers[next];
                    use(servers[next], sessions[next]);
                }
            }
        }
    }

    /// <summary>A server that is silent, or has lost its PLC, is passed over as long as another is in service.</summary>
    private int? Choose(LiveSession?[] sessions, int? inUse)
    {
        var oneIsInCharge = Array.Exists(sessions, live => live?.Session.RedundancySupport.HasOneInCharge() == true);
        int? Among(Func<ServerLine, ClientSession, bool> counts)
        {
            var levels = servers.Zip(sessions, (server, live) => live?.Session is { } session && counts(server, session) ? session.ServiceLevel : ServiceLevel.Absent);
            return ServiceLevel.Choose([.. levels], inUse, oneIsInCharge);
        }

        return Among((server, session) => session.Unanswered <= Silence && !server.HasLostPlc)
            ?? Among((_, session) => session.Unanswered <= Silence)
            ?? Among((_, _) => true);
    }
}
