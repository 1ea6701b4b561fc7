using Edge.Opc.Binary;
using Edge.Opc.Client.Connecting;
using Edge.Opc.Client.Tags;
using Edge.Opc.Services;
using static Edge.Opc.Client.Parts.StandardTypes;

namespace Edge.Opc.Client.Parts;

/// <summary>Asks a server for the definition of one type of structure, and of all that it contains.</summary>
internal sealed class LayoutReader(ClientSession session, TagBrowser browser, CancellationToken cancellation)
{
    private readonly Dictionary<NodeId, StructureLayout> _structures = [];
    private readonly Dictionary<NodeId, OpcDataType> _kinds = [];
    private int _members;

    /// <returns>The layout, and the encoding that the server names for it.</returns>
    /// <exception cref="OpcException">With BadDataTypeIdUnknown, the server has no usable definition. With any other status it could not be asked.</exception>
    public async Task<(Layout Layout, NodeId Encoding)> ReadAsync(NodeId type)
    {
        var (definition, _) = await DefinitionAsync(type).ConfigureAwait(false);
        await AddAsync(type, definition ?? throw Undefined(), depth: 1).ConfigureAwait(false);
        return (new(type, _structures), definition.DefaultEncoding);
    }

    private static OpcException Undefined() => new(StatusCode.BadDataTypeIdUnknown, "The server gives no usable definition of the structure.");

    private async Task AddAsync(NodeId type, StructureDefinition definition, int depth)
    {
        definition = await WithInheritedAsync(type, definition).ConfigureAwait(false);
        _members += definition.Fields.Length + 1;
        if (depth > Limits.Nesting || _members > Limits.StructureMembers || !Enum.IsDefined(definition.Kind))
        {
            throw Undefined();
        }

        var members = new MemberLayout[definition.Fields.Length];
        (_structures[type], _kinds[type]) = (new(definition.Kind, members), OpcDataType.Unknown);
        foreach (var (i, field) in definition.Fields.Index())
        {
            var kind = await KindAsync(field.DataType, depth).ConfigureAwait(false);
            if (field.IsOptional && definition.Kind is StructureKind.WithSubtypedValues or StructureKind.UnionWithSubtypedValues)
            {
                kind = kind is OpcDataType.Unknown or OpcDataType.ExtensionObject ? OpcDataType.ExtensionObject : OpcDataType.Variant;
            }

            members[i] = new(field.Name ?? "", kind, field.DataType, field.ValueRank, field.IsOptional && definition.Kind == StructureKind.WithOptionalFields);
        }
    }

    /// <summary>A value begins with the members of its base types. A definition should list those too, and some leave them out.</summary>
    private async Task<StructureDefinition> WithInheritedAsync(NodeId type, StructureDefinition definition)
    {
        var (whole, parent) = (definition, definition);
        for (var step = 0; step < Limits.Nesting; step++)
        {
            var named = parent.BaseType != default ? parent.BaseType : await browser.SourceAsync(type, StandardNodes.HasSubtype, cancellation).ConfigureAwait(false);
            if (named is not { Standard: not (Structure or Union) } baseType || (await DefinitionAsync(baseType).ConfigureAwait(false)).Definition is not { } found)
            {
                break;
            }

            (type, parent) = (baseType, found);
            var listed = whole.Fields.Select(field => field.Name).ToHashSet();
            var unlisted = Array.FindAll(parent.Fields, field => !listed.Contains(field.Name));
            var kind = whole.Kind == StructureKind.Structure && unlisted.Length > 0 ? parent.Kind : whole.Kind;
            whole = whole with { Kind = kind, Fields = [.. unlisted, .. whole.Fields] };
        }

        return whole;
    }

    /// <summary>The built-in type that a member is encoded as; Unknown for a structure in place.</summary>
    private async Task<OpcDataType> KindAsync(NodeId type, int depth)
    {
        if ((BuiltIn(type) ?? (_kinds.TryGetValue(type, out var known) ? known : null)) is { } kind)
        {
            return kind;
        }

        var (definition, isAbstract) = await DefinitionAsync(type).ConfigureAwait(false);
        if (definition is not null && !isAbstract)
        {
            await AddAsync(type, definition, depth + 1).ConfigureAwait(false);
            return OpcDataType.Unknown;
        }

        // A vendor's WORD or TIME, or an enumeration.
        NodeId? ancestor = type;
        for (var step = 0; step < Limits.Nesting && ancestor is { } id && BuiltIn(id) is null; step++)
        {
            ancestor = await browser.SourceAsync(id, StandardNodes.HasSubtype, cancellation).ConfigureAwait(false);
        }

        return _kinds[type] = ancestor is { } root && (root != Structure || isAbstract) && BuiltIn(root) is { } found ? found : throw Undefined();
    }

    private async Task<(StructureDefinition? Definition, bool IsAbstract)> DefinitionAsync(NodeId type)
    {
        if (Definition(type) is { } standard)
        {
            return (standard, false);
        }

        var values = await session.ReadOrThrowAsync([new(type, AttributeId.DataTypeDefinition), new(type, AttributeId.IsAbstract)], cancellation).ConfigureAwait(false);
        try
        {
            return (values[0] is { Status.IsGood: true, Value.Content: ExtensionObject encoded } ? encoded.As<StructureDefinition>() : null, values[1].Value.Number == 1);
        }
        catch (OpcException)
        {
            throw Undefined();
        }
    }
}
