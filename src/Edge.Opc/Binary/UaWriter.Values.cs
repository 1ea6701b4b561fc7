namespace Edge.Opc.Binary;

internal sealed partial class UaWriter
{
    public void WriteDataValue(DataValue value)
    {
        var mask = Length;
        WriteByte(0);
        if (value.Value.Type != OpcDataType.Unknown)
        {
            _buffer[mask] |= 0x01;
            WriteVariant(value.Value);
        }

        if (value.Status != StatusCode.Good)
        {
            _buffer[mask] |= 0x02;
            WriteUInt32(value.Status.Code);
        }

        if (value.SourceTime != default)
        {
            _buffer[mask] |= 0x04;
            WriteInt64(value.SourceTime.Ticks);
        }

        if (value.ServerTime != default)
        {
            _buffer[mask] |= 0x08;
            WriteInt64(value.ServerTime.Ticks);
        }
    }

    public void WriteVariant(Variant variant)
    {
        WriteByte((byte)((int)variant.Type | (variant.IsArray ? 0x80 : 0)));
        if (!variant.IsArray)
        {
            Scalar(variant);
            return;
        }

        WriteInt32(variant.Elements.Length);
        foreach (var element in variant.Elements)
        {
            Scalar(element);
        }
    }

    private void Scalar(Variant variant)
    {
        var (type, bits, content, _) = variant;
        switch (type)
        {
            case OpcDataType.Unknown: break;
            case OpcDataType.Boolean or OpcDataType.SByte or OpcDataType.Byte: WriteByte((byte)bits); break;
            case OpcDataType.Int16 or OpcDataType.UInt16: WriteUInt16((ushort)bits); break;
            case OpcDataType.Int32 or OpcDataType.UInt32 or OpcDataType.Float or OpcDataType.StatusCode: WriteInt32((int)bits); break;
            case OpcDataType.Int64 or OpcDataType.UInt64 or OpcDataType.Double or OpcDataType.DateTime: WriteInt64(bits); break;
            case OpcDataType.String or OpcDataType.XmlElement: WriteString((string?)content); break;
            case OpcDataType.Guid: WriteGuid((Guid)content!); break;
            case OpcDataType.NodeId: WriteNodeId((NodeId)content!); break;
            case OpcDataType.ExpandedNodeId: WriteExpandedNodeId((ExpandedNodeId)content!); break;
            case OpcDataType.QualifiedName: Write((QualifiedName)content!); break;
            case OpcDataType.LocalizedText: WriteLocalizedText((LocalizedText)content!); break;
            case OpcDataType.ExtensionObject: WriteExtensionObject((ExtensionObject)content!); break;
            case OpcDataType.DataValue: WriteDataValue((DataValue)content!); break;
            case OpcDataType.Variant: WriteVariant((Variant)content!); break;
            case OpcDataType.DiagnosticInfo: WriteDiagnosticInfo(default); break;
            default: WriteByteString((byte[]?)content); break;
        }
    }
}
