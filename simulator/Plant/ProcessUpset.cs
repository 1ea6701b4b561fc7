namespace Edge.Simulator.Plant;

/// <summary>What ails a unit's process.</summary>
/// <param name="Flows">Whether water reaches it.</param>
/// <param name="Drained">Whether it is empty. It then gets neither water nor air, and its biology waits unchanged.</param>
/// <param name="Activity">The share of their activity that its nitrifiers or denitrifiers have.</param>
internal readonly record struct ProcessUpset(bool Flows, bool Drained, double Activity)
{
    public static ProcessUpset None => new(Flows: true, Drained: false, Activity: 1);
}
