using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Historian.Journal;
using Edge.Service.Trials;

namespace Edge.Service.Recording;

/// <summary>The row that a loop's cycle leaves in the journal. Inputs and setpoints are in their tags' own units.</summary>
internal sealed class LoopRecord
{
    public const string Setpoint = "Setpoint";
    public const string State = "State";

    private static readonly string[] States = Enum.GetNames<LoopState>();
    private static readonly string[] Limits = Enum.GetNames<Limit>();
    private static readonly string[] Qualities = Enum.GetNames<Quality>();
    private static readonly string[] QualityColumns = [.. Enum.GetNames<Role>().Select(role => $"{role}Quality")];

    private readonly ControlLoop _loop;
    private readonly LoopInput[] _corrected;

    public LoopRecord(ControlLoop loop)
    {
        (_loop, _corrected) = (loop, [.. loop.Inputs.Where(input => input.Options.Lab is not null)]);
        var unit = loop.Outputs.Count > 0 ? loop.Outputs[0].Unit : "";
        var zones = loop.Outputs.Skip(1).ToList();
        NumberColumn[] explanation = loop.Outputs.Count == 0 ? [] :
        [
            new("Target", "mg N/L"), new("Applied", unit), new("Feedforward", unit), new("Feedback", unit), new("Requested", unit), new("Written", ""), new("ModelVersion", ""),
            .. loop.Type.FurtherParts.Select(part => new NumberColumn(ColumnOf(part), unit)),
            .. zones.SelectMany(zone => new NumberColumn[] { new($"Setpoint_{zone.Zone}", zone.Unit), new($"Applied_{zone.Zone}", zone.Unit) }),
        ];
        NumberColumn[] numbers =
        [
            .. loop.Inputs.Select(input => new NumberColumn(ColumnOf(loop, input.Role), input.Unit)),
            new(Setpoint, unit),
            .. loop.Estimates.Select(estimate => new NumberColumn(estimate.Name, estimate.Unit)),
            .. explanation,
            .. loop.ZoneInputs.Select(input => new NumberColumn(input.Name, input.Unit)),
            .. _corrected.Select(input => new NumberColumn(CorrectionOf(input.Role), input.Unit)),
            .. TrialLog.Columns(loop),
            new("Status", ""),
        ];
        string[] texts =
        [
            State, "Reason",
            .. loop.Outputs.Select(output => output.Zone.Length == 0 ? "Limit" : $"Limit_{output.Zone}"),
            .. loop.Inputs.Select(input => QualityColumns[(int)input.Role]),
            .. loop.ZoneInputs.Select(input => $"{input.Name}Quality"),
        ];
        Layout = new LoopLayout(loop.Name, loop.Type.Name, loop.Options.SamplePeriod, numbers, texts);
        (Numbers, Texts) = (new double[numbers.Length], new string[texts.Length]);
    }

    public LoopLayout Layout { get; }

    public double[] Numbers { get; }

    public string[] Texts { get; }

    /// <summary>An input's column has its role's name, with "Reading" added where an estimate or the target has that name.</summary>
    public static string ColumnOf(ControlLoop loop, Role role) =>
        role == Role.Target || loop.Estimates.Any(estimate => estimate.Name == role.ToString()) ? $"{role}Reading" : role.ToString();

    /// <summary>The column of one of a loop type's further parts.</summary>
    public static string ColumnOf(SetpointPart part) => $"{part}Part";

    /// <summary>The column of what is added to an input's raw reading. Only an input with a Lab section has one.</summary>
    public static string CorrectionOf(Role role) => $"{role}Correction";

    /// <summary>Takes down the cycle that has just finished.</summary>
    public void Fill()
    {
        var (inputs, outputs, result) = (_loop.Inputs, _loop.Outputs, _loop.Result);
        var (number, text) = (0, 0);
        Texts[text++] = States[(int)_loop.State];
        Texts[text++] = _loop.Reason;
        for (var i = 0; i < outputs.Count; i++)
        {
            Texts[text++] = Limits[(int)outputs[i].Limit];
        }

        for (var i = 0; i < inputs.Count; i++)
        {
            Numbers[number++] = inputs[i].Value;
            Texts[text++] = Qualities[(int)inputs[i].Quality];
        }

        Numbers[number++] = outputs.Count > 0 ? outputs[0].Setpoint : double.NaN;
        result.Estimates.CopyTo(Numbers, number);
        number += result.Estimates.Length;
        if (outputs.Count > 0)
        {
            var factor = outputs[0].Factor;
            Numbers[number++] = _loop.Target;
            Numbers[number++] = outputs[0].Applied;
            Numbers[number++] = result.Feedforward / factor;
            Numbers[number++] = result.Feedback / factor;
            Numbers[number++] = result.Setpoints[0] / factor;
            Numbers[number++] = _loop.SetpointAccepted ? 1 : 0;
            Numbers[number++] = double.IsNaN(result.Setpoints[0]) ? double.NaN : result.ModelVersion;
            for (var i = 0; i < _loop.Type.FurtherParts.Count; i++)
            {
                Numbers[number++] = result[_loop.Type.FurtherParts[i]] / factor;
            }
        }

        for (var i = 1; i < outputs.Count; i++)
        {
            Numbers[number++] = outputs[i].Setpoint;
            Numbers[number++] = outputs[i].Applied;
        }

        for (var i = 0; i < _loop.ZoneInputs.Count; i++)
        {
            Numbers[number++] = _loop.ZoneInputs[i].Value;
            Texts[text++] = Qualities[(int)_loop.ZoneInputs[i].Quality];
        }

        foreach (var input in _corrected)
        {
            Numbers[number++] = input.Watch!.Correction;
        }

        if (_loop.Trial is { } trial)
        {
            TrialLog.Fill(trial, Numbers.AsSpan(number));
        }

        Numbers[^1] = (int)_loop.Status;
    }
}
