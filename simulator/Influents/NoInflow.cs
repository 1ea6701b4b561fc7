using Edge.Simulator.ActivatedSludge;

namespace Edge.Simulator.Influents;

/// <summary>An influent behind a closed gate. A probe in the channel still finds sewage there.</summary>
internal sealed class NoInflow(IInfluent sewer) : IInfluent
{
    public Wastewater At(double day) => sewer.At(day) with { Flow = 0 };
}
