using Edge.Historian.Exports;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Opc.Client.Redundancy;
using Edge.Opc.Security;
using Edge.Service.Configuration;
using Edge.Service.Running;
using Edge.Service.Tags;

namespace Edge.Service.Commissioning;

/// <summary>Tries one server of a PLC as the service would use it, and writes nothing to it.</summary>
internal sealed class ServerCheck(EdgeConfiguration configuration, string name, string endpoint, TimeProvider time)
{
    private static readonly TimeSpan TolerableSkew = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan CounterPatience = TimeSpan.FromSeconds(3);

    private readonly PlcOptions _plc = configuration.Options.Plcs[name];
    private readonly List<ConfiguredLoop> _loops = [.. configuration.Loops.Where(loop => loop.Options.Plc == name)];

    /// <summary>Null until it has answered, and for a server that is not one of a pair.</summary>
    public int? Level { get; private set; }

    /// <summary>Whether it says that only one of its pair acts on the process at a time.</summary>
    public bool HasOneInCharge { get; private set; }

    public List<TagCheck> Tags { get; } = [];

    /// <summary>What is neither good nor bad: the security, the clock, the intervals.</summary>
    public List<string> Facts { get; } = [];

    public List<string> Problems { get; } = [];

    public List<string> Warnings { get; } = [];

    private bool IsStandby => endpoint != _plc.Endpoint;

    private string Title => IsStandby ? $"PLC '{name}', Standby" : $"PLC '{name}'";

    public async Task RunAsync(TagNames names, CancellationToken stop)
    {
        List<(ConfiguredLoop? Loop, LoopNode Node)> uses = [(null, _plc.RunningNode), .. _loops.SelectMany(loop => LoopNodes.Of(loop.Options).Select(node => ((ConfiguredLoop?)loop, node)))];
        uses.RemoveAll(use => use.Node.Node is null);
        var timing = new SlowTags(() => PlcLink.ConnectAsync(configuration, _plc, endpoint, names, stop), time);
        try
        {
            await using var link = await timing.RunAsync([.. uses.Select(use => use.Node.Address!.Whole).Distinct()], stop);
            var watched = await CheckTagsAsync(link, uses, timing, stop);
            CheckServer(link);
            if (watched.Count > 0)
            {
                await CheckSubscriptionAsync(link, watched, stop);
            }
        }
        catch (Exception error) when (error is FailureException or OpcException)
        {
            Problems.AddRange([$"{Title}: {error.Message}", .. Tags.Count > 0 ? [] : timing.Unanswered.Select(node => $"{Title}: reading {node} got no answer.")]);
        }
    }

    /// <returns>The tags that the service would subscribe to and that can be read, with the Running counter first.</returns>
    private async Task<List<NodeAddress>> CheckTagsAsync(OpcLink link, List<(ConfiguredLoop? Loop, LoopNode Node)> uses, SlowTags timing, CancellationToken stop)
    {
        var described = await link.DescribeAsync([.. uses.Select(use => use.Node.Address!).Where(node => !timing.Unanswered.Contains(node.Whole)).Distinct()], stop);
        var (tags, renamed) = (described.ToDictionary(tag => tag.Node), link.Status.Renamed.ToDictionary(tag => tag.Node));
        foreach (var loop in uses.GroupBy(use => use.Loop, use => use.Node))
        {
            var control = loop.Key?.Create();
            foreach (var use in loop)
            {
                var node = use.Address!;
                var tag = tags.GetValueOrDefault(node) ?? new(node, StatusCode.BadTimeout, null, null, default, false, false, false, TagValue.Bad(StatusCode.BadTimeout), "", null);
                Tags.Add(new TagJudge(control, use, tag)
                {
                    Withheld = !tags.ContainsKey(node) ? $"It is too slow: the server did not answer for it within the Timeout of {Spell.Duration(_plc.Timeout)}, which breaks the link."
                        : renamed.TryGetValue(node.Whole, out var change) ? $"{TagNames.Describe(change)}. Correct the id, or if the tag was only renamed, run edge accept-names."
                        : use.IsWritten && Alias(link, node, loop) is { } other ? $"It is the same tag as {other.Entry}, with its namespace written another way. Give each its own tag."
                        : null,
                    Caution = use.IsWritten && node.Part is not null && tag.Status.IsGood && await link.Live.Reader.IgnoresIndexAsync(node, stop)
                            ? "The server ignores an index when reading. If it does so when writing, Edge's first write will disturb the other elements. Give the value a tag of its own."
                        : timing.Slow.TryGetValue(node.Whole, out var took) ? $"It is slow to answer: reading it takes {Spell.Duration(took)}, and the other tags wait for it."
                        : null,
                }.Judge($"{loop.Key?.Name ?? name}:{use.Entry}{(IsStandby ? " on Standby" : "")}"));
            }
        }

        Problems.AddRange(Tags.Where(tag => tag.Problem is not null).Select(tag => $"{tag.Key} ({tag.Node}): {tag.Problem}"));
        Warnings.AddRange(Tags.Where(tag => tag.Warning is not null).Select(tag => $"{tag.Key} ({tag.Node}): {tag.Warning}"));
        return [.. uses.Where(use => !use.Node.IsWritten).Select(use => use.Node.Address!).Where(node => tags.GetValueOrDefault(node) is { Readable: true, Value.IsUsable: true }).Distinct()];
    }

    /// <summary>Only the server knows that a namespace's index and its URI are one.</summary>
    private static LoopNode? Alias(OpcLink link, NodeAddress node, IEnumerable<LoopNode> others)
    {
        NodeAddress Resolved(NodeAddress address) => link.Live.Session.Namespaces.Resolve(address) is { } id ? new NodeAddress(null, id).With(address.Part ?? TagPart.Whole) : address;
        return others.FirstOrDefault(other => other.Address is { } address && address.NamespaceUri != node.NamespaceUri && NodeRules.Overlap(Resolved(address), Resolved(node)));
    }

    private void CheckServer(OpcLink link)
    {
        var status = link.Status;
        Facts.Add($"Connected to '{status.ServerName}' at {endpoint}, {(_plc.Security == SecurityPolicy.None ? "with no security" : $"with {_plc.Security}, {_plc.SecurityMode}")}.");
        if (_plc.Standby is not null)
        {
            Level = link.Live.Session.ServiceLevel;
            Facts.Add($"ServiceLevel: {Level}, which is {(Level >= ServiceLevel.Healthy ? "healthy" : Level > ServiceLevel.NoData ? "degraded" : "no data")}.");
            Problems.AddRange(Level > ServiceLevel.NoData ? [] : [$"{Title}: it has no data, so Edge would not use it."]);
            HasOneInCharge = link.Live.Session.RedundancySupport.HasOneInCharge();
            Facts.AddRange(HasOneInCharge ? [$"It is one of a {link.Live.Session.RedundancySupport} pair, so Edge follows the higher ServiceLevel."] : []);
        }
        else if (link.Live.Session.DoubtAlone is { } doubt)
        {
            Warnings.Add($"{Title}: {doubt}");
        }

        Facts.Add(status.ClockSkew is { } skew ? $"Clock skew: the server is {Spell.Duration(skew.Duration())} {(skew < TimeSpan.Zero ? "behind" : "ahead of")} this computer." : "Clock skew: the server tells no time.");
        if (status.ClockSkew?.Duration() > TolerableSkew)
        {
            Warnings.Add($"{Title}: its clock differs from this computer's. Edge does not mind, but the two histories will not line up.");
        }

        if (status.ServerCertificateExpires - time.GetUtcNow() < CertificateInfo.ExpiryWarning)
        {
            Warnings.Add($"{Title}: its certificate is valid only until {status.ServerCertificateExpires:yyyy-MM-dd}.");
        }
    }

    private async Task CheckSubscriptionAsync(OpcLink link, List<NodeAddress> watched, CancellationToken stop)
    {
        var fastest = _loops.Select(loop => loop.Options.SamplePeriod).DefaultIfEmpty(TimeSpan.FromMinutes(1)).Min();
        var subscription = link.Subscribe(watched, PlcWorker.PublishingFor(fastest));
        await FinishesAsync(subscription.WaitUntilLiveAsync, 2 * _plc.Timeout, stop);
        var mute = watched.Where((_, i) => subscription[i].Status.Is(StatusCode.BadWaitingForInitialData)).ToList();
        if (subscription.Granted is not { } granted || mute.Count == watched.Count)
        {
            Problems.Add($"{Title}: the server sends no values on a subscription. See whether it has one to spare.");
            return;
        }

        Problems.AddRange(mute.Select(node => $"{Title}: {node} is slow to answer: no value came for it within {Spell.Duration(2 * _plc.Timeout)} of subscribing."));
        Facts.Add(granted.IsPolled ? $"Intervals: the tags are read every {Spell.Duration(granted.Publishing)}."
            : $"Intervals: asked for {Spell.Duration(granted.Requested)}; granted {Spell.Duration(granted.Publishing)} for publishing and {Spell.Duration(granted.Sampling)} for sampling.");
        if (granted.IsPolled)
        {
            Warnings.Add($"{Title}: the server grants no subscription, so Edge polls: it reads the tags every {Spell.Duration(granted.Publishing)}. A shorter pulse may be missed.");
        }

        if (granted.PolledItems > 0)
        {
            Warnings.Add($"{Title}: the server monitors only {granted.Items} of {watched.Count} tags, so Edge polls {granted.PolledItems}: "
                + $"it reads them every {Spell.Duration(granted.Requested)}. A shorter pulse may be missed. Raise the server's limit on monitored items.");
        }

        if (watched.Count - granted.Items - granted.PolledItems is > 0 and var refused)
        {
            Problems.Add($"{Title}: the server refuses to monitor {refused} of {watched.Count} tags, though they can be read. Check this user's rights.");
        }

        if (granted.Publishing > fastest || granted.Sampling > fastest)
        {
            Warnings.Add($"{Title}: the server updates more slowly than the fastest loop's period of {Spell.Duration(fastest)}, so some cycles will see the same values.");
        }

        if (watched[0].Equals(_plc.RunningNode.Address) && !await FinishesAsync(CountsAsync, CounterPatience + (2 * granted.Publishing), stop))
        {
            Warnings.Add($"{Title}: its Running counter has not moved in {Spell.Duration(CounterPatience)}. If it stays so, Edge takes the PLC to be in STOP.");
        }

        async Task CountsAsync(CancellationToken limit)
        {
            for (var (first, version) = (subscription[0].Value, subscription.Version); subscription[0].Value == first; version = subscription.Version)
            {
                await subscription.WaitForChangeAsync(version, limit);
            }
        }
    }

    private async Task<bool> FinishesAsync(Func<CancellationToken, Task> work, TimeSpan patience, CancellationToken stop)
    {
        using var limit = new CancellationTokenSource(patience, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, limit.Token);
        var working = work(either.Token);
        await working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.ThrowIfCancellationRequested();
        return working.IsCompletedSuccessfully;
    }
}
