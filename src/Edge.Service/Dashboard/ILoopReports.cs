namespace Edge.Service.Dashboard;

/// <summary>Writes the page of <c>edge report</c>. The host hands it in, since the service knows nothing of the studies.</summary>
internal interface ILoopReports
{
    /// <param name="loop">Null for the report of all loops.</param>
    /// <exception cref="UsageException">The journal has nothing of that loop and time.</exception>
    string Html(string? loop, DateTimeOffset? from, DateTimeOffset? to, bool withoutTrial, CancellationToken stop);
}
