using System.Diagnostics.CodeAnalysis;

namespace Edge.Opc;

/// <summary>The built-in types of OPC UA, numbered as on the wire.</summary>
[SuppressMessage("Naming", "CA1720", Justification = "These are the specification's names.")]
public enum OpcDataType : byte
{
    /// <summary>Not known. In a value: null.</summary>
    Unknown,
    Boolean, SByte, Byte, Int16, UInt16, Int32, UInt32, Int64, UInt64, Float, Double,
    String, DateTime, Guid, ByteString, XmlElement, NodeId, ExpandedNodeId, StatusCode, QualifiedName, LocalizedText,
    ExtensionObject, DataValue, Variant, DiagnosticInfo,
}
