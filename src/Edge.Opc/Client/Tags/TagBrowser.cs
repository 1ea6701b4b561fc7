using System.Diagnostics.CodeAnalysis;
using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Tags;

/// <summary>Browses one node at a time, to its end, since a PLC may have a single continuation point.</summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore holds nothing to release unless its wait handle is used.")]
internal sealed class TagBrowser(ClientSession session)
{
    private const int EmptyPages = 100;
    private readonly SemaphoreSlim _turn = new(1);
    private uint _pageSize = Limits.ReferencesPerPage;

    public async Task<IReadOnlyList<BrowseEntry>> BrowseAsync(NodeAddress parent, CancellationToken cancellation)
    {
        var id = session.Namespaces.Resolve(parent) ?? throw new OpcException(StatusCode.BadNodeIdUnknown, $"The server has no namespace '{parent.NamespaceUri}'.");
        var query = new BrowseDescription(id, BrowseDirection.Forward, StandardNodes.Hierarchical, Classes: NodeClass.Object | NodeClass.Variable);
        var references = await BrowseAsync(query, parent, cancellation).ConfigureAwait(false);
        return
        [
            .. references
                .Where(reference => reference is { Target.ServerIndex: 0, Class: NodeClass.Object or NodeClass.Variable })
                .Select(reference => new BrowseEntry(
                    session.Namespaces.AddressOf(reference.Target),
                    PeerText.Clean(string.IsNullOrEmpty(reference.DisplayName.Text) ? reference.BrowseName.Name : reference.DisplayName.Text),
                    reference.Class == NodeClass.Variable, reference.ReferenceType == StandardNodes.HasProperty))
                .DistinctBy(entry => entry.Node),
        ];
    }

    /// <summary>The node that has such a reference to this one, as a type's supertype has. Null if there is none, or the server does not say.</summary>
    public async Task<NodeId?> SourceAsync(NodeId node, uint reference, CancellationToken cancellation)
    {
        try
        {
            var parents = await BrowseAsync(new(node, BrowseDirection.Inverse, reference), new(null, node), cancellation).ConfigureAwait(false);
            return parents.FirstOrDefault()?.Target.Id;
        }
        catch (Exception e) when (e is OpcException or OperationCanceledException)
        {
            return null;
        }
    }

    private async Task<List<ReferenceDescription>> BrowseAsync(BrowseDescription query, NodeAddress name, CancellationToken cancellation)
    {
        await _turn.WaitAsync(cancellation).ConfigureAwait(false);
        try
        {
            return await ReadInPagesThatFitAsync(query, name, cancellation).ConfigureAwait(false) ?? throw new OpcException(
                StatusCode.BadEncodingLimitsExceeded, $"The server's list for {name} does not end within {Limits.BrowsedChildren} entries.");
        }
        finally
        {
            _turn.Release();
        }
    }

    private async Task<List<ReferenceDescription>?> ReadInPagesThatFitAsync(BrowseDescription query, NodeAddress name, CancellationToken cancellation)
    {
        while (true)
        {
            try
            {
                return await ReadPagesAsync(query, name, cancellation).ConfigureAwait(false);
            }
            catch (OpcException e) when (BatchCaller.IsTooLarge(e.Status) && _pageSize > 1)
            {
                // Only the first request can set the size, so the list starts again. Each failure may leave the server
                // holding a continuation point, so the size falls fast, and holds for the session.
                _pageSize = Math.Max(1, _pageSize / 4);
            }
        }
    }

    /// <returns>Null for a list that does not end.</returns>
    private async Task<List<ReferenceDescription>?> ReadPagesAsync(BrowseDescription query, NodeAddress name, CancellationToken cancellation)
    {
        // A call is not abandoned half-way: its continuation point would never be released.
        var references = new List<ReferenceDescription>();
        var pages = (await session.CallAsync(new BrowseRequest(default, _pageSize, [query]), CancellationToken.None).ConfigureAwait(false)).Results;
        for (var emptyPages = 0; ;)
        {
            var page = pages is [var only] ? only : new(StatusCode.BadUnknownResponse, null, []);
            references.AddRange(page.Status.IsBad ? throw new OpcException(page.Status, $"The server cannot browse {name}: {page.Status}.") : page.References);
            if (page.ContinuationPoint is null or [])
            {
                return references;
            }

            emptyPages += page.References.Length == 0 ? 1 : 0;
            var giveUp = cancellation.IsCancellationRequested || references.Count > Limits.BrowsedChildren || emptyPages > EmptyPages;
            pages = (await session.CallAsync(new BrowseNextRequest(giveUp, [page.ContinuationPoint]), CancellationToken.None).ConfigureAwait(false)).Results;
            if (giveUp)
            {
                cancellation.ThrowIfCancellationRequested();
                return null;
            }
        }
    }
}
