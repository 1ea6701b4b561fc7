using Edge.Control.Loops;
using Edge.Control.Supervision;
using Edge.Studies.Operation;

namespace Edge.Studies.Replay;

/// <summary>The figures with which a replay's page opens, and that its JSON gives. Setpoints are in <see cref="Unit"/>.</summary>
internal sealed class ReplayHeadlines(ControlLoop loop)
{
    // mg/L of DO above which a probe shows that the air runs.
    private const double Aerated = 0.3;

    // Edge's setpoint and the plant's, each pair over the samples that have both.
    private readonly (Mean Edge, Mean Plant) _byApplied = (new(), new()), _byProbe = (new(), new());
    private readonly Mean _alone = new();
    private int _atLimit;

    public int Rows { get; private set; }

    public int FailedRows { get; private set; }

    /// <summary>Whether the record has the plant's own setpoint.</summary>
    public bool HasApplied { get; private set; }

    /// <summary>Whether it has that, or else a probe that measures what came of it.</summary>
    public bool HasPlant => HasApplied || loop.Inputs.Any(input => input.Role == loop.Type.Actuated);

    /// <summary>The output's, or null without one. A mean over runs and rests would say little, so there it is the share of runs.</summary>
    public string? Unit => loop.Outputs is not [var output, ..] ? null : output.Kind.Rests ? "% of the time with air" : output.Unit;

    public double SetpointMean => (HasPlant ? Pair.Edge : _alone).Value;

    public double PlantMean => Pair.Plant.Value;

    /// <summary>The share of all samples in which the setpoint stood at its Min or its Max, whether a limit or the law put it there.</summary>
    public double AtLimitPercent => loop.Outputs.Count > 0 ? 100.0 * _atLimit / Rows : double.NaN;

    public double AblePercent => 100.0 * (Rows - FailedRows) / Rows;

    private (Mean Edge, Mean Plant) Pair => HasApplied ? _byApplied : _byProbe;

    /// <summary>The probe that measures what came of the setpoint, in the output's unit; NaN without one.</summary>
    public static double Actuated(ControlLoop loop) =>
        loop.Inputs.FirstOrDefault(input => input.Role == loop.Type.Actuated) is { } probe ? probe.Value * probe.Factor / loop.Outputs[0].Factor : double.NaN;

    /// <summary>Takes down the cycle that has just run.</summary>
    public void Add()
    {
        Rows++;
        FailedRows += loop.Status == LoopStatus.Failure ? 1 : 0;
        if (loop.Outputs is not [var output, ..])
        {
            return;
        }

        // A law works in the program's units, so its limit comes back with a rounding error.
        bool IsAt(double limit) => double.IsFinite(limit) && Math.Abs(output.Setpoint - limit) <= 1e-9 * limit;
        _atLimit += output.Kind != OutputKind.Switch && (IsAt(output.Min) || IsAt(output.Max)) ? 1 : 0;
        HasApplied |= double.IsFinite(output.Applied);
        var setpoint = Counted(output.Setpoint, 0);
        _alone.Add(setpoint, 1);
        Add(_byApplied, setpoint, Counted(output.Applied, 0));
        Add(_byProbe, setpoint, Counted(Actuated(loop), Aerated));

        double Counted(double value, double runsAbove) => !output.Kind.Rests || double.IsNaN(value) ? value : value > runsAbove ? 100 : 0;
    }

    private static void Add((Mean Edge, Mean Plant) pair, double edge, double plant)
    {
        if (double.IsFinite(edge + plant))
        {
            pair.Edge.Add(edge, 1);
            pair.Plant.Add(plant, 1);
        }
    }
}
