using Edge.Opc.Binary;
using Edge.Opc.Services;
using static Edge.Opc.Services.StandardNodes;

namespace Edge.Opc.Server;

/// <summary>The part of namespace 0 that clients read when they connect and browse.</summary>
internal sealed class StandardTree
{
    private const uint ServerStatusType = 862, ServerStateType = 852;
    private readonly AddressSpace _space;
    private readonly Services.ServerStatus _status;

    public StandardTree(AddressSpace space, string applicationName, string applicationUri, string namespaceUri)
    {
        using var batch = space.Batch();
        _space = space;
        _status = new(space.Now, space.Now, ServerState.Running, ApplicationDescription.EdgeProductUri, "Edge", applicationName,
            typeof(StandardTree).Assembly.GetName().Version?.ToString(3));
        Add(0, 0, Root, nameof(Root), NodeClass.Object, FolderType);
        Add(Root, Organizes, Objects, nameof(Objects), NodeClass.Object, FolderType);
        Add(Root, Organizes, Types, nameof(Types), NodeClass.Object, FolderType);
        Add(Root, Organizes, Views, nameof(Views), NodeClass.Object, FolderType);
        AddTypes();
        AddServer(applicationUri, namespaceUri);
        UpdateClock();
    }

    public void UpdateClock()
    {
        _space.Set(_space.Find(CurrentTime)!, Variant.Of(_space.Now));
        _space.Set(_space.Find(StandardNodes.ServerStatus)!, Variant.Of(ExtensionObject.From(_status with { CurrentTime = _space.Now })));
    }

    private void AddTypes()
    {
        const uint BaseDataType = (uint)OpcDataType.Variant, Structure = (uint)OpcDataType.ExtensionObject;
        Add(Types, Organizes, BaseObjectType, nameof(BaseObjectType), NodeClass.ObjectType);
        Add(BaseObjectType, HasSubtype, FolderType, nameof(FolderType), NodeClass.ObjectType);
        Add(Types, Organizes, BaseDataVariableType, nameof(BaseDataVariableType), NodeClass.VariableType);
        Add(Types, Organizes, PropertyType, nameof(PropertyType), NodeClass.VariableType);
        Add(Types, Organizes, References, nameof(References), NodeClass.ReferenceType);
        (uint Parent, uint Id, string Name, string? Inverse)[] references =
        [
            (References, NonHierarchical, "NonHierarchicalReferences", null),
            (NonHierarchical, HasTypeDefinition, nameof(HasTypeDefinition), "TypeDefinitionOf"),
            (References, Hierarchical, "HierarchicalReferences", "InverseHierarchicalReferences"),
            (Hierarchical, Organizes, nameof(Organizes), "OrganizedBy"),
            (Hierarchical, HasChild, nameof(HasChild), "ChildOf"),
            (HasChild, HasSubtype, nameof(HasSubtype), "SubtypeOf"),
            (HasChild, Aggregates, nameof(Aggregates), "AggregatedBy"),
            (Aggregates, HasProperty, nameof(HasProperty), "PropertyOf"),
            (Aggregates, HasComponent, nameof(HasComponent), "ComponentOf"),
        ];
        foreach (var (parent, id, name, inverse) in references)
        {
            Add(parent, HasSubtype, id, name, NodeClass.ReferenceType).InverseName = inverse;
        }

        Add(Types, Organizes, BaseDataType, nameof(BaseDataType), NodeClass.DataType);
        for (var type = OpcDataType.Boolean; type <= OpcDataType.DateTime; type++)
        {
            Add(BaseDataType, HasSubtype, (uint)type, type.ToString(), NodeClass.DataType);
        }

        Add(BaseDataType, HasSubtype, Structure, nameof(Structure), NodeClass.DataType);
        Add(BaseDataType, HasSubtype, Enumeration, nameof(Enumeration), NodeClass.DataType);
        Add(Structure, HasSubtype, StandardNodes.EUInformation, "EUInformation", NodeClass.DataType);
        Add(Structure, HasSubtype, ServerStatusType, "ServerStatusDataType", NodeClass.DataType);
        Add(Enumeration, HasSubtype, ServerStateType, "ServerState", NodeClass.DataType);
        Add((uint)OpcDataType.DateTime, HasSubtype, UtcTime, nameof(UtcTime), NodeClass.DataType);
        foreach (var type in new[] { References, NonHierarchical, Hierarchical, HasChild, Aggregates, BaseDataType, Structure, Enumeration })
        {
            _space.Find(type)!.IsAbstract = true;
        }
    }

    private void AddServer(string applicationUri, string namespaceUri)
    {
        const uint Server = StandardNodes.Server, Status = StandardNodes.ServerStatus;
        Add(Objects, Organizes, Server, nameof(Server), NodeClass.Object, BaseObjectType);
        AddProperty(Server, ServerArray, nameof(ServerArray), Variant.Of([applicationUri]));
        AddProperty(Server, NamespaceArray, nameof(NamespaceArray), Variant.Of([NamespaceUri, applicationUri, namespaceUri]));
        AddProperty(Server, ServiceLevel, nameof(ServiceLevel), new(OpcDataType.Byte, 255));
        AddComponent(Server, Status, "ServerStatus", ServerStatusType, default);
        AddComponent(Status, StartTime, nameof(StartTime), UtcTime, Variant.Of(_status.StartTime));
        AddComponent(Status, CurrentTime, nameof(CurrentTime), UtcTime, default);
        AddComponent(Status, State, nameof(State), ServerStateType, new(OpcDataType.Int32, (int)ServerState.Running));
        Add(Server, HasComponent, ServerCapabilities, nameof(ServerCapabilities), NodeClass.Object, BaseObjectType);
        AddProperty(ServerCapabilities, MaxBrowseContinuationPoints, nameof(MaxBrowseContinuationPoints), new(OpcDataType.UInt16, Limits.ContinuationPoints));
        Add(ServerCapabilities, HasComponent, OperationLimits, nameof(OperationLimits), NodeClass.Object, FolderType);
        AddProperty(OperationLimits, MaxNodesPerRead, nameof(MaxNodesPerRead), new(OpcDataType.UInt32, Limits.NodesPerCall));
        AddProperty(OperationLimits, MaxNodesPerWrite, nameof(MaxNodesPerWrite), new(OpcDataType.UInt32, Limits.NodesPerCall));
        AddProperty(OperationLimits, MaxMonitoredItemsPerCall, nameof(MaxMonitoredItemsPerCall), new(OpcDataType.UInt32, Limits.NodesPerCall));
        AddProperty(OperationLimits, MaxNodesPerBrowse, nameof(MaxNodesPerBrowse), new(OpcDataType.UInt32, Limits.NodesPerBrowse));
        AddProperty(OperationLimits, MaxNodesPerTranslate, "MaxNodesPerTranslateBrowsePathsToNodeIds", new(OpcDataType.UInt32, Limits.NodesPerBrowse));
    }

    private void AddProperty(uint parent, uint id, string name, Variant value) =>
        Fill(Add(parent, HasProperty, id, name, NodeClass.Variable, PropertyType), (uint)value.Type, value);

    private void AddComponent(uint parent, uint id, string name, uint dataType, Variant value) =>
        Fill(Add(parent, HasComponent, id, name, NodeClass.Variable, BaseDataVariableType), dataType, value);

    private void Fill(Node variable, uint dataType, Variant value)
    {
        variable.DataType = dataType;
        _space.Set(variable, value);
    }

    private Node Add(uint parent, uint reference, uint id, string name, NodeClass nodeClass, uint typeDefinition = 0) =>
        _space.Add(_space.Find(parent), reference, new(id, nodeClass, new(0, name), typeDefinition));
}
