using Edge.Control.Loops;
using Edge.Control.Supervision;

namespace Edge.Host.Demo;

/// <summary>One loop in a line: what it watches and what it asks for. A loop with no setpoint shows its first estimate.</summary>
internal sealed record LoopGlance(string Name, string State, LoopStatus Status, string Watched, string Result, double Trend)
{
    /// <summary>The estimate that is 1 while a lane's plan sets the air.</summary>
    public const string Planning = "Planning";

    public static LoopGlance Of(ControlLoop loop)
    {
        if (loop.Outputs is not [var output, ..])
        {
            var (estimate, value) = (loop.Estimates[0], loop.Result.Estimates[0]);
            return new(loop.Name, $"{loop.State}", loop.Status, $"{estimate.Name} (estimated)", $"{Show(value)} {estimate.Unit}", value);
        }

        var probe = loop.Inputs.FirstOrDefault(input => input.Role == loop.Type.Controlled);
        var watched = $"{loop.Type.Controlled} {Show(probe?.Corrected * probe?.Factor ?? double.NaN)} → {loop.Target:0.##}";
        var plans = loop.Estimates.Index().Any(estimate => estimate.Item.Name == Planning && loop.Result.Estimates[estimate.Index] == 1);
        var state = plans && loop.State == LoopState.Controlling ? "Plan in charge" : $"{loop.State}";
        return new(loop.Name, state, loop.Status, watched, $"{Show(output.Setpoint)} {output.Unit}", output.Setpoint);
    }

    public static string Show(double value) => double.IsNaN(value) ? "-" : Math.Abs(value) >= 100 ? $"{value:0}" : $"{value:0.00}";
}
