using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Server;

/// <summary>Nodes may be added while the server runs.</summary>
public sealed class OpcFolder
{
    private readonly AddressSpace _space;
    private readonly Node _node;
    private readonly ushort _namespace;
    private readonly string _namespaceUri;

    internal OpcFolder(AddressSpace space, Node node, ushort namespaceIndex, string namespaceUri) =>
        (_space, _node, _namespace, _namespaceUri) = (space, node, namespaceIndex, namespaceUri);

    /// <param name="id">The string identifier, unique in the server.</param>
    public OpcFolder AddFolder(string id, string? name = null, string? description = null)
    {
        using var batch = _space.Batch();
        var folder = new Node(new(_namespace, id), NodeClass.Object, new(_namespace, name ?? id), StandardNodes.FolderType) { Description = description };
        return new(_space, _space.Add(_node, StandardNodes.Organizes, folder), _namespace, _namespaceUri);
    }

    public OpcVariable AddVariable(VariableOptions options)
    {
        if (!options.Type.IsNumeric() && options.Type != OpcDataType.String)
        {
            throw new ArgumentException($"{options.Id}: a variable is a Boolean, a number or a String, not {options.Type}.", nameof(options));
        }

        using var batch = _space.Batch();
        var node = _space.Add(_node, StandardNodes.Organizes, new(
            new(_namespace, options.Id), NodeClass.Variable, new(_namespace, options.Name ?? options.Id), StandardNodes.BaseDataVariableType)
        {
            Description = options.Description,
            DataType = (uint)options.Type,
            Writable = options.Writable,
            OnWrite = options.OnWrite,
        });
        if (options.Unit is not null)
        {
            AddUnit(node, options.Unit);
        }

        var variable = new OpcVariable(_space, node, options.Type, new(_namespaceUri, new(0, options.Id)));
        if (options.Type == OpcDataType.String)
        {
            variable.SetText("");
        }
        else
        {
            variable.Set(options.InitialValue);
        }

        return variable;
    }

    private void AddUnit(Node variable, string unit)
    {
        const string Name = "EngineeringUnits";
        var property = new Node(new(_namespace, $"{variable.Id.Text}#{Name}"), NodeClass.Variable, new(0, Name), StandardNodes.PropertyType)
        {
            DataType = StandardNodes.EUInformation,
        };

        // A unit id of −1 says that there is no UNECE code.
        var information = new EUInformation("http://www.opcfoundation.org/UA/units/un/cefact", -1, new(unit), new(unit));
        _space.Set(_space.Add(variable, StandardNodes.HasProperty, property), Variant.Of(ExtensionObject.From(information)));
    }
}
