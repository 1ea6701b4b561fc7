using Edge.Opc;
using Edge.Opc.Client.Naming;
using Edge.Service.Configuration;
using Edge.Service.Tags;

namespace Edge.Service.Commissioning;

/// <summary>Remembers renamed tags by their new names. A name that has only moved to another id is no renaming, and has to be asked for by its node.</summary>
/// <param name="configuration">Names the PLCs.</param>
/// <param name="only">Empty for all nodes.</param>
internal sealed class NameAcceptance(EdgeConfiguration configuration, HashSet<NodeAddress> only)
{
    public List<string> Accepted { get; } = [];

    public List<string> Problems { get; } = [];

    /// <exception cref="UsageException">A node that was asked for is not watched.</exception>
    public async Task RunAsync(CancellationToken stop)
    {
        var plcs = configuration.Options.Plcs.Where(plc => !plc.Value.IsModbus)
            .Select(plc => (Options: plc.Value, Names: new TagNames(configuration, plc.Key) { Unsaved = Problems.Add, Accepts = Accept })).ToList();
        if (only.Except(plcs.SelectMany(plc => plc.Names.Nodes)).FirstOrDefault() is { } stray)
        {
            throw new UsageException($"--node: {stray} is not a numeric id of {configuration.Source}.");
        }

        foreach (var (plc, names, endpoint) in from plc in plcs where plc.Names.Nodes.Count > 0 from endpoint in plc.Options.Servers select (plc.Options, plc.Names, endpoint))
        {
            try
            {
                await using var link = await PlcLink.ConnectAsync(configuration, plc, endpoint, names, stop);
                Problems.AddRange(link.Status.Renamed.Where(_ => only.Count == 0).Select(tag =>
                    $"{TagNames.Describe(tag)}, which was another id's name. The ids were dealt out anew: correct them in the configuration, from edge browse."));
            }
            catch (FailureException error)
            {
                Problems.Add(error.Message);
            }
        }
    }

    private bool Accept(RenamedTag tag, bool wasAnothers)
    {
        var accepts = only.Count == 0 ? !wasAnothers : only.Contains(tag.Node);
        Accepted.AddRange(accepts ? [$"{TagNames.Describe(tag)}."] : []);
        return accepts;
    }
}
