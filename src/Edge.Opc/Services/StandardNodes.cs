namespace Edge.Opc.Services;

/// <summary>Numbers of nodes in namespace 0.</summary>
internal static class StandardNodes
{
    public const string NamespaceUri = "http://opcfoundation.org/UA/";

    public const uint Enumeration = 29, Duration = 290, UtcTime = 294, LocaleId = 295, Range = 884, EUInformation = 887;

    public const uint References = 31, NonHierarchical = 32, Hierarchical = 33, HasChild = 34, Organizes = 35, HasEncoding = 38, HasTypeDefinition = 40,
        Aggregates = 44, HasSubtype = 45, HasProperty = 46, HasComponent = 47;

    public const uint BaseObjectType = 58, FolderType = 61, BaseDataVariableType = 63, PropertyType = 68;

    public const uint Root = 84, Objects = 85, Types = 86, Views = 87;

    public const uint Server = 2253, ServerArray = 2254, NamespaceArray = 2255, ServerStatus = 2256, StartTime = 2257, CurrentTime = 2258,
        State = 2259, ServiceLevel = 2267, ServerCapabilities = 2268, MaxBrowseContinuationPoints = 2735,
        RedundancySupport = 3709, EstimatedReturnTime = 12885;

    public const uint OperationLimits = 11704, MaxNodesPerRead = 11705, MaxNodesPerWrite = 11707, MaxNodesPerBrowse = 11710,
        MaxNodesPerTranslate = 11712, MaxMonitoredItemsPerCall = 11714;
}
