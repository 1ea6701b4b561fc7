using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Service.Running;

namespace Edge.Service.Configuration;

/// <summary>A loop as it will run: one of its Units filled in, its model read, and its PLC named as under Plcs.</summary>
internal sealed record ConfiguredLoop(string Name, LoopOptions Options)
{
    /// <summary>The name with {unit} in it, of a loop that is one of several Units.</summary>
    public string? Template { get; init; }

    public ControlLoop Create() => new(Name, Options);
}

/// <summary>Expands the <c>Loops</c> section, and checks what no single key can show.</summary>
/// <param name="plcs">Those under Plcs.</param>
/// <param name="connects">Whether the loops will run against their PLCs, and so need their nodes.</param>
/// <param name="files">Reads model files.</param>
/// <param name="problems">Takes what is wrong.</param>
internal sealed class LoopReader(IReadOnlyDictionary<string, PlcOptions> plcs, bool connects, NamedFiles files, ProblemList problems)
{
    private const string Placeholder = "{unit}";
    private const int LongestName = 64;

    private readonly HashSet<string> _names = new(StringComparer.OrdinalIgnoreCase);
    private readonly NodeRules _nodes = new(connects, problems);

    public IEnumerable<ConfiguredLoop> Read(string name, LoopOptions options)
    {
        var section = $"Edge:Loops:{name}";
        var type = LoopTypes.Find(options.Type?.Trim());
        if (type is null)
        {
            var types = LoopTypes.All.Select(known => known.Name);
            problems.Add($"{section}:Type", options.Type is null ? $"is missing. {Suggestion.For("", types)}" : $"is '{options.Type}', which is no loop type. {Suggestion.For(options.Type, types)}");
        }
        else
        {
            options.Type = type.Name;

            // These are saved with the state, from which a replay takes every key as stated.
            options.Inputs = options.Inputs.ToDictionary(input => input.Key, input => input.Value.Under(LoopRules.Spec(type, input.Key)));
            foreach (var problem in LoopRules.Problems(type, options))
            {
                problems.Add(section, problem);
            }
        }

        var loops = Expand(name, options, section);
        foreach (var loop in loops)
        {
            CheckName(loop.Name, section, repeated: options.Units.Count > 0);
            ResolvePlc(loop.Options, section);
            _nodes.Check(loop, type, section, plcs.GetValueOrDefault(loop.Options.Plc ?? ""));
            loop.Options.ModelText = files.Read($"{section}:Model", loop.Options.Model);
        }

        foreach (var loop in loops.DistinctBy(loop => loop.Options.ModelText).Where(_ => !problems.AnyUnder(section)))
        {
            TryOut(loop, section);
        }

        return loops;
    }

    private List<ConfiguredLoop> Expand(string name, LoopOptions options, string section)
    {
        if (options.Units.Count > 0)
        {
            string NameOf(string unit) => name.Replace(Placeholder, unit, StringComparison.Ordinal);
            return [.. options.Units.Select(unit => new ConfiguredLoop(NameOf(unit), LoopNodes.ForUnit(options, unit)) { Template = name })];
        }

        if (LoopNodes.Of(options).SelectMany(node => new[] { node.Node, node.Keys?.Field }).Append(name).Any(text => text?.Contains(Placeholder, StringComparison.Ordinal) == true))
        {
            problems.Add($"{section}:Units", "is missing, but the loop uses {unit}. List the units, as in [\"01\", \"02\"].");
        }

        return [new ConfiguredLoop(name, options)];
    }

    private void CheckName(string name, string section, bool repeated)
    {
        if (string.IsNullOrWhiteSpace(name) || name.Length > LongestName || name.Any(char.IsControl))
        {
            problems.Add(section, $"is no name for a loop. Use 1 to {LongestName} printable characters.");
        }
        else if (!_names.Add(name))
        {
            problems.Add(repeated ? $"{section}:Units" : section, $"gives a second loop named '{name}'. Each needs its own name: put {Placeholder} in it, and list each unit once.");
        }
    }

    private void ResolvePlc(LoopOptions loop, string section)
    {
        var found = loop.Plc is null && plcs.Count == 1 ? plcs.Keys.Single() : plcs.Keys.FirstOrDefault(plc => plc.Equals(loop.Plc, StringComparison.OrdinalIgnoreCase));
        if (found is null && connects)
        {
            var remedy = plcs.Count == 0 ? "Add the PLC under Edge:Plcs, with its Endpoint." : Suggestion.For(loop.Plc ?? "", plcs.Keys);
            problems.Add($"{section}:Plc", loop.Plc is null ? $"is missing. {remedy}" : $"is '{loop.Plc}', which is not under Edge:Plcs. {remedy}");
        }

        loop.Plc = found ?? loop.Plc;
    }

    private void TryOut(ConfiguredLoop loop, string section)
    {
        try
        {
            var control = loop.Create();
            var names = EstimateTags.Names(control).ToList();
            foreach (var unknown in loop.Options.Estimates.Keys.Except(names, StringComparer.OrdinalIgnoreCase))
            {
                var absent = control.Absent().FirstOrDefault(estimates => estimates.Names.Contains(unknown, StringComparer.OrdinalIgnoreCase));
                var remedy = absent is null ? Suggestion.For(unknown, names) : $"It needs {absent.Keys}.";
                problems.Add($"{section}:Estimates:{unknown}", $"is no estimate of this loop. {remedy}");
            }
        }
        catch (LawDesignException error)
        {
            problems.Add(section, error.Problem);
        }
    }
}
