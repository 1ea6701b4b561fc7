namespace Edge.Opc.Client.Redundancy;

/// <summary>The ranges of OPC UA Part 4, 6.6.2.4.2, and the choice between two servers that follows from them.</summary>
internal static class ServiceLevel
{
    /// <summary>Ours, for a server that does not answer.</summary>
    public const int Absent = -1;

    public const int Maintenance = 0, NoData = 1, Healthy = 200, Highest = 255;

    /// <summary>
    /// A server in use is kept while it is healthy, or degraded with no healthy one beside it.
    /// Otherwise the highest level wins, and of equals the first.
    /// </summary>
    /// <param name="oneIsInCharge">The other may call itself healthy and yet discard writes, so any higher level wins.</param>
    /// <returns>Null when no server is in service.</returns>
    public static int? Choose(IReadOnlyList<int> levels, int? inUse, bool oneIsInCharge = false)
    {
        var best = levels.Index().MaxBy(server => server.Item);
        if (best.Item <= NoData)
        {
            return null;
        }

        if (inUse is not { } used || levels[used] <= NoData)
        {
            return best.Index;
        }

        var stays = oneIsInCharge ? levels[used] == best.Item : levels[used] >= Healthy || best.Item < Healthy;
        return stays ? used : best.Index;
    }

    /// <summary>Whether only one server of such a pair acts on the process at a time.</summary>
    public static bool HasOneInCharge(this RedundancySupport kind) => kind is RedundancySupport.Cold or RedundancySupport.Warm;
}

/// <summary>The kinds of redundant servers, as OPC UA Part 5 numbers them.</summary>
internal enum RedundancySupport { None, Cold, Warm, Hot, Transparent, HotAndMirrored }

/// <summary>A server in maintenance is to be left alone for a while.</summary>
internal sealed class MaintenanceException(TimeSpan pause) : OpcException(StatusCode.BadOutOfService, "The server is in maintenance: its ServiceLevel is 0.")
{
    public TimeSpan Pause => pause;
}
