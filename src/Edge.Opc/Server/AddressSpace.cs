using Edge.Opc.Binary;

namespace Edge.Opc.Server;

/// <summary>The nodes, and the one lock under which they, the sessions and the subscriptions change.</summary>
internal sealed class AddressSpace(TimeProvider time)
{
    private readonly Lock _gate = new();
    private readonly Dictionary<NodeId, Node> _nodes = [];
    private readonly List<Subscription> _changed = [];
    private int _depth;
    private UaTime _now;

    /// <summary>One time for the whole batch.</summary>
    public UaTime Now => _now != default ? _now : _now = UaTime.Now(time);

    public OpcBatch Batch()
    {
        _gate.Enter();
        _depth++;
        return new(this);
    }

    public void EndBatch()
    {
        try
        {
            if (_depth == 1)
            {
                for (var i = 0; i < _changed.Count; i++)
                {
                    _changed[i].PublishNow();
                }

                _changed.Clear();
                _now = default;
            }
        }
        finally
        {
            _depth--;
            _gate.Exit();
        }
    }

    public void PublishAtEndOfBatch(Subscription subscription) => _changed.Add(subscription);

    public Node? Find(NodeId id) => _nodes.GetValueOrDefault(id);

    public Node Add(Node? parent, uint reference, Node node)
    {
        if (!_nodes.TryAdd(node.Id, node))
        {
            throw new ArgumentException($"The server already has a node {node.Id}.", nameof(node));
        }

        (node.Parent, node.ParentReference) = (parent, reference);
        if (parent is not null)
        {
            (parent.Children ??= []).Add(node);
        }

        return node;
    }

    public void Set(Node node, Variant value, StatusCode status = default)
    {
        if (node.Value.Value == value && node.Value.Status == status)
        {
            return;
        }

        node.Value = new(value, status, SourceTime: Now);
        if (node.Watchers is { } watchers)
        {
            foreach (var item in watchers)
            {
                item.Subscription.MarkChanged(item);
            }
        }
    }
}
