using Edge.Control.Laws;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Control.Trials;

namespace Edge.Control.Loops;

/// <summary>The rules between a loop's keys. Node ids are for whoever connects to a PLC to judge.</summary>
public static class LoopRules
{
    private static readonly InputSpec MovingTarget = new(Role.Target, InputUse.Feedforward, Required: false);

    // No law reads it: it is recorded for the trial and the report.
    private static readonly InputSpec Power = new(Role.Power, InputUse.Auxiliary, Required: false);

    public static TimeSpan ShortestPeriod { get; } = TimeSpan.FromMilliseconds(100);

    public static TimeSpan LongestPeriod { get; } = TimeSpan.FromHours(1);

    /// <summary>The inputs that a type takes: its own, NOx in place of nitrate, a moving target, and power.</summary>
    public static IEnumerable<Role> Roles(LoopType type) => Enum.GetValues<Role>().Where(role => Spec(type, role) is not null);

    public static bool IsRequired(LoopType type, Role role) => Spec(type, role) is { Required: true };

    public static Quantity QuantityOf(Role role) => ProbeKind.Of(role).Quantity;

    public static IEnumerable<KeyProblem> Problems(LoopType type, LoopOptions options)
    {
        type = type.For(options.Inputs.Keys);
        if (options.SamplePeriod < ShortestPeriod || options.SamplePeriod > LongestPeriod)
        {
            yield return new("SamplePeriod", $"is {options.SamplePeriod}. Set it between 00:00:00.1 and 01:00:00.");
        }

        if (options is { Mode: LoopMode.Advisory, Estimates.Count: 0, Handshake.Status: null })
        {
            yield return new("Estimates", "is missing, so this Advisory loop has nothing to write. Name a tag for an estimate, or set Mode to Shadow.");
        }

        if (type.Controlled is null && options.Target is not null)
        {
            yield return new("Target", $"has no meaning for a {type.Name} loop, which only estimates. Remove it.");
        }
        else if (type.Controlled is { } controlled && double.IsNaN(options.Target ?? type.DefaultTarget) && !options.Inputs.ContainsKey(Role.Target))
        {
            yield return new("Target", $"is missing. Set it to the wanted {controlled} in mg N/L.");
        }

        if (options.Limits is not null && !options.Inputs.Keys.Any(role => InputSet.SeenAs(role) == InputSet.SeenAs(type.Controlled)))
        {
            yield return new("Limits", "needs a probe at the outlet to compare with, and this loop has none. Add the probe, or remove Limits.");
        }

        foreach (var problem in InputProblems(type, options).Select(problem => problem.Under("Inputs")).Concat(OutputProblems(type, options)).Concat(TrialRules.Problems(type, options)))
        {
            yield return problem;
        }
    }

    internal static InputSpec? Spec(LoopType type, Role role) =>
        role == Role.Target && type.Controlled is not null ? MovingTarget
        : role == Role.Power && type.Output is not null ? Power
        : type.Inputs.FirstOrDefault(spec => spec.Role == InputSet.SeenAs(role));

    private static IEnumerable<KeyProblem> InputProblems(LoopType type, LoopOptions options)
    {
        foreach (var spec in type.Inputs.Where(spec => spec.Required && !options.Inputs.Keys.Any(role => InputSet.SeenAs(role) == spec.Role)))
        {
            yield return new($"{spec.Role}", $"is missing, and a loop of type {type.Name} needs it{(spec.Instead is null ? "" : $", or else {spec.Instead}")}. Give its Node and Unit.");
        }

        foreach (var (role, input) in options.Inputs)
        {
            if (Spec(type, role) is not { } spec)
            {
                yield return new($"{role}", $"is no input of a loop of type {type.Name}. It takes: {string.Join(", ", Roles(type))}.");
                continue;
            }

            if (spec.Role != role && options.Inputs.ContainsKey(spec.Role))
            {
                yield return new($"{role}", $"stands in for {spec.Role}, which is given too. Keep one of them.");
            }

            foreach (var problem in ProbeProblems(new LoopInput(role, spec, input, options.SamplePeriod, options.Target)))
            {
                yield return problem.Under($"{role}");
            }
        }
    }

    private static IEnumerable<KeyProblem> ProbeProblems(LoopInput input)
    {
        foreach (var problem in PlantUnits.Problems(QuantityOf(input.Role), input.Options.Unit, input.Options.Strength))
        {
            yield return problem;
        }

        if (input.Options.Lab is not null && input.Watch is null)
        {
            yield return new("Lab", $"applies only to a concentration{(input.Zone.Length > 0 ? " under Inputs" : "")}. Remove it.");
        }

        if (input.Max <= input.Min)
        {
            yield return new("Max", $"is {input.Max:G6}, which is not above Min ({input.Min:G6}). Set the two to the probe's range in {input.Unit}.");
        }
    }

    private static IEnumerable<KeyProblem> OutputProblems(LoopType type, LoopOptions options)
    {
        if (options.Zones.Count > 0 && !type.HasZones)
        {
            yield return new("Zones", $"has no meaning for a loop of type {type.Name}. Remove it, and use Units to repeat the loop.");
        }

        var zones = options.ZoneInputs.SelectMany(input => ProbeProblems(input.Create(options.SamplePeriod)).Select(problem => problem.Under(input.Key)));
        foreach (var problem in zones.Concat(RecycleProblems(type, options)))
        {
            yield return problem;
        }

        if (type.OutputKind is { Rests: true } && options.Handshake.Wash is not null)
        {
            yield return new("Handshake:Wash", $"has no meaning for a loop of type {type.Name}. Remove it. Hold is for a probe's cleaning.");
        }

        if (type.OutputKind is not { } kind)
        {
            if (options.Output is not null)
            {
                yield return new("Output", $"has no meaning for a {type.Name} loop, which only estimates. Use Estimates to write its results to tags.");
            }
        }
        else if (options.Output is not { } output)
        {
            if (options.Mode == LoopMode.Active || options.Zones.Count > 0)
            {
                yield return new("Output", "is missing, and a loop that is Active or has Zones needs it. Give its Node, Unit, Min and Max.");
            }
        }
        else
        {
            var problems = PlantUnits.Problems(kind.Quantity, output.Unit, output.Strength).Concat(kind.For(output).Problems(output)).Select(problem => problem.Under("Output"))
                .Concat(options.Zones.Where(zone => output.Max is not null).SelectMany(zone => kind.Problems(zone.Value.Over(output)).Select(problem => problem.Under($"Zones:{zone.Key}"))));
            foreach (var problem in problems)
            {
                yield return problem;
            }
        }
    }

    private static IEnumerable<KeyProblem> RecycleProblems(LoopType type, LoopOptions options) =>
        options.Recycle?.AsOutput() is not { } recycle ? []
        : !type.HasZones ? [new("Recycle", $"has no meaning for a loop of type {type.Name}. Remove it.")]
        : options.Zones.Keys.Contains(RecycleOptions.Zone, StringComparer.OrdinalIgnoreCase) ? [new($"Zones:{RecycleOptions.Zone}", "has the name of the loop's Recycle. Rename the zone.")]
        : PlantUnits.Problems(Quantity.WaterFlow, recycle.Unit, null).Concat(OutputKind.Recycle.Problems(recycle)).Select(problem => problem.Under("Recycle"));
}
