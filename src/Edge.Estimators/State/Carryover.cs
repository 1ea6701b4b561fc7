using System.Text.Json.Nodes;

namespace Edge.Estimators.State;

/// <summary>Decides which parts of a saved state go on under a changed configuration, and notes those that do not.</summary>
/// <param name="changed">The keys whose meaning has changed, such as SamplePeriod, Inputs:NitriteOut, Zones:Tank3 or Tuning:BedArea.</param>
internal sealed class Carryover(IReadOnlyList<string> changed)
{
    private readonly List<string> _resets = [];
    private readonly Dictionary<JsonNode, string> _names = new(ReferenceEqualityComparer.Instance);
    private (JsonObject Part, string Problem)? _misfit;

    public IReadOnlyList<string> Changed => changed;

    /// <summary>Each part that starts afresh, and why.</summary>
    public IReadOnlyList<string> Resets => _resets;

    /// <summary>A new target in that state, less the parts that rest on a changed key or no longer fit.</summary>
    /// <exception cref="InvalidDataException">The state as a whole does not fit.</exception>
    public T Restore<T>(Func<T> create, JsonObject saved)
        where T : IPersistent
    {
        var fields = saved.DeepClone().AsObject();
        while (true)
        {
            var target = create();
            _misfit = null;
            try
            {
                StateArchive.Restore(target, fields, this);
                return target;
            }
            catch (InvalidDataException) when (_misfit is { Part.Parent: not null } misfit)
            {
                // The pieces of a learned part belong together. The target is half restored, so the next round takes a new one.
                var part = Ancestry(misfit.Part).FirstOrDefault(_names.ContainsKey) ?? misfit.Part;
                Note(_names.GetValueOrDefault(part, part.GetPath()[2..]), $"it no longer fits ({misfit.Problem.TrimEnd('.')})");
                part.Parent!.AsObject().Remove(part.GetPropertyName());
            }
        }
    }

    public bool Keeps(JsonNode part, string what, ReadOnlySpan<string> restsOn)
    {
        _names[part] = what;
        if (FindChanged(restsOn) is not { } found)
        {
            return true;
        }

        Note(what, $"{found} has changed");
        return false;
    }

    /// <summary>The first changed key that is one of these, or stands under one.</summary>
    public string? FindChanged(ReadOnlySpan<string> keys)
    {
        foreach (var key in keys)
        {
            if (changed.FirstOrDefault(one => one == key || one.StartsWith($"{key}:", StringComparison.Ordinal)) is { } found)
            {
                return found;
            }
        }

        return null;
    }

    /// <summary>The innermost part is blamed first, and that stands.</summary>
    public void Blame(JsonObject part, string problem) => _misfit ??= (part, problem);

    private static IEnumerable<JsonNode> Ancestry(JsonNode? node)
    {
        for (; node is not null; node = node.Parent)
        {
            yield return node;
        }
    }

    private void Note(string what, string why)
    {
        if (!_resets.Contains($"{what}, since {why}"))
        {
            _resets.Add($"{what}, since {why}");
        }
    }
}
