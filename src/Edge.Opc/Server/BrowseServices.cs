using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>One session's browsing, with its continuation points.</summary>
internal sealed class BrowseServices(AddressSpace space)
{
    private readonly Dictionary<Guid, Cursor> _cursors = [];

    public BrowseResponse Browse(BrowseRequest request)
    {
        var page = request.MaxReferences is > 0 and < Limits.ReferencesPerPage ? (int)request.MaxReferences : Limits.ReferencesPerPage;
        return new(Operations.Each(request.Nodes, Limits.NodesPerBrowse, query =>
            space.Find(query.Node) is not { } node ? Failed(StatusCode.BadNodeIdUnknown)
            : !Enum.IsDefined(query.Direction) ? Failed(StatusCode.BadBrowseDirectionInvalid)
            : Page(new(node, query, page, Skip: 0))));
    }

    public BrowseNextResponse BrowseNext(BrowseNextRequest request) => new(Operations.Each(request.ContinuationPoints, Limits.NodesPerBrowse, point =>
        point?.Length != 16 || !_cursors.Remove(new(point), out var cursor) ? Failed(StatusCode.BadContinuationPointInvalid)
        : request.Release ? new(StatusCode.Good, null, [])
        : Page(cursor)));

    public TranslatePathsResponse Translate(TranslatePathsRequest request) => new(Operations.Each(request.Paths, Limits.NodesPerBrowse, Follow));

    private static BrowseResult Failed(StatusCode status) => new(status, null, []);

    private PathResult Follow(BrowsePath path)
    {
        var node = space.Find(path.Start);
        if (node is null || path.Elements.Length is 0 or > Limits.PathElements)
        {
            return new(node is null ? StatusCode.BadNodeIdUnknown : path.Elements.Length == 0 ? StatusCode.BadNothingToDo : StatusCode.BadTooManyOperations, []);
        }

        foreach (var step in path.Elements)
        {
            var query = new BrowseDescription(node.Id, step.IsInverse ? BrowseDirection.Inverse : BrowseDirection.Forward, step.ReferenceType, step.IncludeSubtypes);
            node = References(node, query).Select(reference => reference.Target).FirstOrDefault(target => target.Name == step.Name);
            if (node is null)
            {
                return new(StatusCode.BadNoMatch, []);
            }
        }

        return new(StatusCode.Good, [new(new(node.Id))]);
    }

    private BrowseResult Page(Cursor cursor)
    {
        var found = References(cursor.Node, cursor.Query).Skip(cursor.Skip).Take(cursor.Page + 1).ToList();
        Guid? point = found.Count > cursor.Page ? Guid.NewGuid() : null;
        if (point is not null)
        {
            if (_cursors.Count >= Limits.ContinuationPoints)
            {
                return Failed(StatusCode.BadNoContinuationPoints);
            }

            _cursors[point.Value] = cursor with { Skip = cursor.Skip + cursor.Page };
        }

        return new(StatusCode.Good, point?.ToByteArray(), [.. found.Take(cursor.Page).Select(reference => reference.Describe())]);
    }

    private IEnumerable<Reference> References(Node node, BrowseDescription query)
    {
        IEnumerable<Reference> all = [];
        if (query.Direction != BrowseDirection.Inverse)
        {
            all = (node.Children ?? []).Select(child => new Reference(child.ParentReference, true, child));
            all = space.Find(node.TypeDefinition) is { } type ? all.Prepend(new(StandardNodes.HasTypeDefinition, true, type)) : all;
        }

        if (query.Direction != BrowseDirection.Forward && node.Parent is not null)
        {
            all = all.Prepend(new(node.ParentReference, false, node.Parent));
        }

        return all.Where(reference => (query.Classes == 0 || query.Classes.HasFlag(reference.Target.Class))
            && (query.ReferenceType == default || query.ReferenceType == reference.Type || (query.IncludeSubtypes && Derives(reference.Type, query.ReferenceType))));
    }

    private bool Derives(uint referenceType, NodeId ancestor)
    {
        var type = space.Find(referenceType);
        while (type is not null && type.Id != ancestor)
        {
            type = type.Parent;
        }

        return type?.Class == NodeClass.ReferenceType;
    }

    private readonly record struct Reference(uint Type, bool IsForward, Node Target)
    {
        public ReferenceDescription Describe() => new(Type, IsForward, new(Target.Id), Target.Name, new(Target.Name.Name), Target.Class, new(Target.TypeDefinition));
    }

    private sealed record Cursor(Node Node, BrowseDescription Query, int Page, int Skip);
}
