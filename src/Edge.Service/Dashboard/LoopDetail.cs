using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Historian.Journal;
using Edge.Service.Running;

namespace Edge.Service.Dashboard;

/// <summary>The answer of /api/loop. While the loop is not live, its numbers are null and it has no curves.</summary>
internal sealed record LoopDetail(
    DateTimeOffset Time, LoopSummary Summary, double SamplePeriodSeconds, long Cycles, long MissedCycles, SetpointParts? Parts,
    IReadOnlyList<OutputView> Outputs, IReadOnlyList<InputView> Inputs, IReadOnlyList<EstimateView> Estimates,
    IReadOnlyList<CurveView> Curves, IReadOnlyList<Chart> Charts, IReadOnlyList<NumberColumn> Columns)
{
    public static LoopDetail Of(EdgeService service, (PlcWorker Plc, LiveLoop Loop) found) => found.Loop.Inspect((loop, recorder) =>
    {
        var summary = LoopSummary.Of(service, found.Plc, loop, recorder);
        var curves = summary is { Live: true, Status: not LoopStatus.Failure } ? loop.Curves() : [];
        double IfLive(double value) => summary.Live ? value : double.NaN;
        OutputView Output(LoopOutput output) =>
            new(output.Zone, output.Unit, IfLive(output.Setpoint), IfLive(output.Applied), output.Limit, output.Min, output.Max);
        EstimateView Estimate(EstimateInfo estimate, int i) =>
            new(estimate.Name, IfLive(loop.Result.Estimates[i]), estimate.Unit, estimate.Meaning, estimate.Ahead.TotalSeconds);

        return new LoopDetail(
            service.Now, summary, loop.Options.SamplePeriod.TotalSeconds, recorder.Cycles, found.Loop.MissedCycles,
            summary.Live ? SetpointParts.Of(loop) : null,
            [.. loop.Outputs.Select(Output)],
            [.. loop.AllInputs.Select(input => InputView.Of(loop, input, summary.Live))],
            [.. loop.Estimates.Select(Estimate)],
            [.. curves.Select(CurveView.Of)],
            Chart.For(loop, curves),
            recorder.Layout.Numbers);
    });
}

/// <summary>What made up the last setpoint, in the output's unit.</summary>
/// <param name="Sum">The parts that add up to the setpoint.</param>
internal sealed record SetpointParts(double Feedforward, double Feedback, double Requested, bool Written, int ModelVersion, IReadOnlyList<PartView> Sum)
{
    public static SetpointParts? Of(ControlLoop loop)
    {
        if (loop.Outputs is not [{ Factor: var factor }, ..])
        {
            return null;
        }

        var result = loop.Result;
        return new SetpointParts(
            result.Feedforward / factor, result.Feedback / factor, result.Setpoints[0] / factor, loop.SetpointAccepted, result.ModelVersion,
            [.. SetpointAccount.Of(loop).Select(part => new PartView(part.Part, part.Value))]);
    }
}

internal sealed record PartView(SetpointPart Part, double Value);

internal sealed record OutputView(string Zone, string Unit, double Setpoint, double Applied, Limit Limit, double Min, double Max);

/// <param name="Zone">Empty unless it is a zone's own meter or probe.</param>
/// <param name="Doubt">What is amiss with it, as <see cref="Dashboard.Doubt.Of"/> gives it.</param>
internal sealed record InputView(
    Role Role, string Zone, double Value, string Unit, Quality Quality, InputUse Use, double FallbackLeftSeconds,
    bool Sampled, double Correction, string? Doubt)
{
    public static InputView Of(ControlLoop loop, LoopInput input, bool live) => new(
        input.Role, input.Zone, live ? input.Value : double.NaN, input.Unit, live ? input.Quality : Quality.Stale, input.Use,
        input.FallbackLeft.TotalSeconds, input.Watch is not null, input.Watch?.Correction ?? 0, live ? Dashboard.Doubt.Of(loop, input) : null);
}

internal sealed record EstimateView(string Name, double Value, string Unit, string Meaning, double AheadSeconds);

/// <param name="IsAhead">Whether it lies over the hours ahead, and so belongs on a trend.</param>
internal sealed record CurveView(string Title, string XLabel, double[] X, IReadOnlyList<CurveLine> Lines, string Note, bool IsAhead)
{
    public static CurveView Of(Curve curve) =>
        new(curve.Title, curve.XLabel, curve.X, curve.Lines, curve.Note, curve.Continues != Continues.Nothing);
}
