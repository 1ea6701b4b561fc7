using Edge.Control.Signals;

namespace Edge.Control.Laws;

/// <summary>Estimates that a loop does not publish, and the inputs that would bring them.</summary>
internal sealed record AbsentEstimate(string[] Names, Role[] Needs)
{
    /// <summary>Such as "Inputs:AirFlow and Inputs:WaterFlow".</summary>
    public string Keys => string.Join(" and ", Needs.Select(role => $"Inputs:{role}"));

    public override string ToString() => $"{Keys} would bring the estimate{(Names.Length > 1 ? "s" : "")} {string.Join(", ", Names)}.";
}
