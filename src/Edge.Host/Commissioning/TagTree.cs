using Edge.Opc;
using Edge.Opc.Client;

namespace Edge.Host.Commissioning;

/// <summary>One node of a server, as <c>edge browse</c> lists it. An object has no type, value, unit or access.</summary>
internal sealed record TreeNode(string Path, string Name, int Depth, string Node, string? Type, string? Value, string? Unit, string? Access, string? Description);

/// <summary>Walks a server's objects and variables, depth first. A node that several folders hold is listed once.</summary>
internal sealed class TagTree(IOpcLink link, int deepest, int mostNodes, Action<string> warn)
{
    private static readonly NodeAddress ServerObject = NodeAddress.Parse("i=2253");

    private readonly HashSet<NodeAddress> _seen = [ServerObject];
    private readonly List<TreeNode> _nodes = [];

    public bool IsCutShort { get; private set; }

    /// <summary>Keeps the nodes that hold the text, with the folders that lead to them.</summary>
    public static List<TreeNode> Filter(List<TreeNode> nodes, string text)
    {
        var (kept, below) = (new List<TreeNode>(), 0);
        foreach (var node in Enumerable.Reverse(nodes))
        {
            if (node.Depth < below || new[] { node.Path, node.Node, node.Description }.Any(part => part?.Contains(text, StringComparison.OrdinalIgnoreCase) == true))
            {
                kept.Add(node);
                below = node.Depth;
            }
        }

        kept.Reverse();
        return kept;
    }

    public async Task<List<TreeNode>> WalkAsync(NodeAddress root, CancellationToken stop)
    {
        await VisitAsync(await link.BrowseAsync(root, stop), "", 0, stop);
        return _nodes;
    }

    private static TreeNode Describe(string path, BrowseEntry entry, int depth, TagDescription? tag) => tag is null
        ? new(path, entry.Name, depth, $"{entry.Node}", null, null, null, null, null)
        : new(
            path, entry.Name, depth, $"{entry.Node}", $"{tag.DataType}{(tag.IsArray ? "[]" : "")}", tag.Value.Status.IsGood ? tag.ValueText : $"({tag.Value.Status})", tag.Unit,
            (tag.Readable, tag.Writable) switch { (true, true) => "read/write", (true, false) => "read", (false, true) => "write", _ => "none" }, tag.Description);

    private async Task VisitAsync(IReadOnlyList<BrowseEntry> children, string parent, int depth, CancellationToken stop)
    {
        var entries = children.Where(entry => !entry.IsProperty && _seen.Add(entry.Node)).ToList();
        var tags = (await link.DescribeAsync([.. entries.Where(entry => entry.IsVariable).Take(mostNodes - _nodes.Count).Select(entry => entry.Node)], stop)).ToDictionary(tag => tag.Node);
        foreach (var entry in entries)
        {
            if (_nodes.Count >= mostNodes)
            {
                IsCutShort = true;
                return;
            }

            // A PLC's structures are variables with variables below them. A plain number has nothing below but its properties.
            var (path, tag) = ($"{parent}/{entry.Name}", tags.GetValueOrDefault(entry.Node));
            _nodes.Add(Describe(path, entry, depth, tag));
            if (depth + 1 < deepest && (tag is null || tag.IsArray || !tag.DataType.IsNumeric()))
            {
                await VisitAsync(await ChildrenAsync(entry, stop), path, depth + 1, stop);
            }
        }
    }

    private async Task<IReadOnlyList<BrowseEntry>> ChildrenAsync(BrowseEntry entry, CancellationToken stop)
    {
        try
        {
            return await link.BrowseAsync(entry.Node, stop);
        }
        catch (OpcException error) when (link.Status.Connected)
        {
            warn($"{entry.Node} cannot be browsed. {error.Message}");
            return [];
        }
    }
}
