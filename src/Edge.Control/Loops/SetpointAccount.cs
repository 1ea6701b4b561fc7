using Edge.Control.Laws;
using Edge.Control.Supervision;

namespace Edge.Control.Loops;

/// <summary>Why a loop's first setpoint is what it is.</summary>
internal static class SetpointAccount
{
    /// <summary>The parts of this sample's setpoint, in the output's unit. They add up to it, and without a setpoint there are none.</summary>
    public static IReadOnlyList<(SetpointPart Part, double Value)> Of(ControlLoop loop)
    {
        if (loop.Outputs is not [{ Setpoint: not double.NaN } output, ..])
        {
            return [];
        }

        if (output.Limit == Limit.Wash)
        {
            return [(SetpointPart.Held, output.Setpoint)];
        }

        var ofLaw = Enum.GetValues<SetpointPart>()
            .Where(part => part < SetpointPart.Guard && !double.IsNaN(loop.Result[part]))
            .Select(part => (part, loop.Result[part] / output.Factor));
        var added = output.Setpoint - (loop.Result.Setpoints[0] / output.Factor);
        return [.. ofLaw, (output.Limit == Limit.Guard ? SetpointPart.Guard : SetpointPart.Limits, added)];
    }
}
