using Edge.Simulator.ActivatedSludge;

namespace Edge.Simulator.Influents;

/// <summary>The water that reaches the plant. It is a function of time alone, so threads may share one.</summary>
public interface IInfluent
{
    Wastewater At(double day);
}
