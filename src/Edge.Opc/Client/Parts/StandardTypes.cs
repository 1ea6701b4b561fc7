using Edge.Opc.Binary;
using Edge.Opc.Services;

namespace Edge.Opc.Client.Parts;

/// <summary>The standard's own data types that PLCs put in structures. A small server uses them without defining them.</summary>
internal static class StandardTypes
{
    public const uint Structure = (uint)OpcDataType.ExtensionObject, Union = 12756;

    private const uint Number = 26, UInteger = 28, Decimal = 50;

    /// <summary>The built-in type that values of this type are encoded as; null if that takes a definition.</summary>
    public static OpcDataType? BuiltIn(NodeId type) => type.Standard switch
    {
        StandardNodes.Enumeration => OpcDataType.Int32,
        StandardNodes.Duration => OpcDataType.Double,
        StandardNodes.UtcTime => OpcDataType.DateTime,
        StandardNodes.LocaleId => OpcDataType.String,
        >= Number and <= UInteger => OpcDataType.Variant,
        Decimal => OpcDataType.ExtensionObject,
        > 0 and < Number and var number => (OpcDataType)number,
        _ => null,
    };

    public static StructureDefinition? Definition(NodeId type) => type.Standard switch
    {
        StandardNodes.Range => Define(Codec<ValueRange>.EncodingId, ("Low", OpcDataType.Double), ("High", OpcDataType.Double)),
        StandardNodes.EUInformation => Define(
            Codec<EUInformation>.EncodingId,
            ("NamespaceUri", OpcDataType.String),
            ("UnitId", OpcDataType.Int32),
            ("DisplayName", OpcDataType.LocalizedText),
            ("Description", OpcDataType.LocalizedText)),
        _ => null,
    };

    private static StructureDefinition Define(NodeId encoding, params (string Name, OpcDataType Type)[] members) => new(
        encoding, Structure, StructureKind.Structure,
        [.. members.Select(member => new StructureField(member.Name, default, (uint)member.Type, ValueRank: -1, [], 0, IsOptional: false))]);
}
