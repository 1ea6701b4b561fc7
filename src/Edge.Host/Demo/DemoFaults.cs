using Edge.Service.Dashboard;
using Edge.Simulator.Faults;

namespace Edge.Host.Demo;

internal sealed class DemoFaults(FaultBoard faults) : IDemoFaults
{
    public IReadOnlyList<(string Title, bool Active)> Board =>
        [.. FaultBoard.Examples.Select(example => (example.Title, faults.Active.Any(one => one.Fault == example.Fault)))];

    /// <summary>The board of the plant's twin, which must suffer the same.</summary>
    public FaultBoard? Twin { get; set; }

    public void Inject(int index)
    {
        faults.Inject(FaultBoard.Examples[index].Fault);
        Twin?.Inject(FaultBoard.Examples[index].Fault);
    }

    public void ClearAll()
    {
        faults.ClearAll();
        Twin?.ClearAll();
    }
}
