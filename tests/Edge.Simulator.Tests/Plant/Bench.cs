using Edge.Simulator.Faults;
using Edge.Simulator.Plant;

namespace Edge.Simulator.Tests.Plant;

/// <summary>A plant, and a stand-in for Edge that writes to one of its units every minute.</summary>
internal sealed class Bench(double hour = 12, params string[] faults)
{
    public static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private int _beats;

    public SimulatedPlant Plant { get; } = new(new PlantOptions { Start = new PlantOptions().Start.AddHours(hour), Faults = [.. faults.Select(Fault.Parse)] });

    public double this[string tag] => Plant[tag].Value;

    /// <returns>The tag at the end of each minute.</returns>
    public double[] Run(int minutes, string tag, Action? eachMinute = null) =>
        [.. Enumerable.Range(0, minutes).Select(_ =>
        {
            eachMinute?.Invoke();
            Plant.Advance(Minute);
            return this[tag];
        })];

    public void Beat(string unit) => Plant.Write($"{unit}.Heartbeat", ++_beats);

    /// <summary>Writes as Edge does: the setpoint and then, if that was accepted, the heartbeat.</summary>
    public Action Control(string remote, double setpoint) => () =>
    {
        if (Plant.Write(remote, setpoint))
        {
            Beat(remote.Split('.')[0]);
        }
    };
}
