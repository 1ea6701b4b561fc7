namespace Edge.Simulator.Plc;

/// <summary>The tags of one process unit, each named after it.</summary>
internal sealed class UnitTags(string unitName)
{
    private readonly List<Tag> _all = [];

    public IReadOnlyList<Tag> All => _all;

    public Tag Add(string name, TagType type, string? unit, string description, bool writable = false)
    {
        _all.Add(new Tag($"{unitName}.{name}", type, unit, description) { Writable = writable });
        return _all[^1];
    }

    /// <returns>The heartbeat.</returns>
    public Tag AddHeartbeatAndStatus()
    {
        var heartbeat = Add("Heartbeat", TagType.Int16, null, "Edge counts it up after every good cycle.", writable: true);
        Add("Status", TagType.Int16, null, "From Edge: 0 normal, 1 failure, 2 function check, 3 out of specification, 4 maintenance required.", writable: true);
        return heartbeat;
    }
}
