namespace Edge.Studies.Assessing;

/// <summary>One DO, day and night, in every zone that always has air: what a plant can do without Edge.</summary>
internal sealed class FixedOxygen(DrawnLane lane, double level) : IDeskControl
{
    private const int Halvings = 10;

    /// <summary>The lowest fixed DO within the loop's limits that leaves no more ammonium than this, or else the highest.</summary>
    public static Outcome Matching(LaneTwin twin, double ammonium, CancellationToken stop)
    {
        var lane = twin.Own.Record.Lane;
        var always = lane.Zones.Where((_, zone) => !lane.Swings(zone)).ToList();
        var (low, high) = (always.Min(zone => zone.Min), always.Max(zone => zone.Max));
        for (var i = 0; i < Halvings; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = twin.Run(new FixedOxygen(lane, middle), stop).Ammonium > ammonium ? (middle, high) : (low, middle);
        }

        return twin.Run(new FixedOxygen(lane, high), stop);
    }

    public void Set(Span<double> oxygen, ref double recycle)
    {
        for (var zone = 0; zone < oxygen.Length; zone++)
        {
            oxygen[zone] = lane.Swings(zone) ? oxygen[zone] : Math.Clamp(level, lane.Zones[zone].Min, lane.Zones[zone].Max);
        }
    }
}
