using Edge.Control.Loops;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Recording;
using Edge.Service.Tags;

namespace Edge.Service.Running;

/// <summary>A loop's <c>Estimates</c>: the tags that show its numbers on the SCADA screen. None is left with a number that no longer holds.</summary>
internal sealed class EstimateTags
{
    private readonly (Func<double> Value, PlcTag Tag)[] _tags;
    private readonly double? _unknown;

    public EstimateTags(ControlLoop loop, IEnumerable<LoopNode> nodes)
    {
        var sources = Sources(loop);
        _tags = [.. nodes.Where(node => node.Use == NodeUse.Estimate).Select(node => (sources[node.Name], node.Tag!))];
        _unknown = loop.Options.UnknownEstimate;
    }

    /// <summary>What a key under Estimates may be called: each estimate, and each proposed setpoint by its column in the journal.</summary>
    public static IEnumerable<string> Names(ControlLoop loop) => Sources(loop).Keys;

    public void Write(List<PlcWrite> batch)
    {
        foreach (var (value, tag) in _tags)
        {
            batch.Add(value() is var known && double.IsFinite(known) ? tag.Write(known) : Unknown(tag));
        }
    }

    public void WriteUnknown(List<PlcWrite> batch) => batch.AddRange(_tags.Select(entry => Unknown(entry.Tag)));

    private static OrderedDictionary<string, Func<double>> Sources(ControlLoop loop)
    {
        var sources = new OrderedDictionary<string, Func<double>>(StringComparer.OrdinalIgnoreCase);
        foreach (var output in loop.Outputs)
        {
            sources[output.Zone.Length == 0 ? LoopRecord.Setpoint : $"{LoopRecord.Setpoint}_{output.Zone}"] = () => output.Setpoint;
        }

        foreach (var (index, estimate) in loop.Estimates.Index())
        {
            sources[estimate.Name] = () => loop.Result.Estimates[index];
        }

        return sources;
    }

    /// <summary>A stated number goes to the tag as it is, past any Scale, so that the screen can test for exactly that.</summary>
    private PlcWrite Unknown(PlcTag tag) => _unknown is { } number ? new(tag.Address, number) : new(tag.Address, double.NaN) { IsBlank = true };
}
