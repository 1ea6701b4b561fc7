namespace Edge.Opc.Binary;

internal readonly record struct QualifiedName(ushort Namespace, string? Name);

internal readonly record struct LocalizedText(string? Text, string? Locale = null);

/// <summary>Read and dropped, since we never ask for diagnostics.</summary>
internal readonly record struct DiagnosticInfo;

/// <summary>A timestamp of 0 is left out on the wire, as are a Good status and a null value.</summary>
internal readonly record struct DataValue(Variant Value, StatusCode Status = default, UaTime SourceTime = default, UaTime ServerTime = default);

/// <summary>100 ns ticks since 1601. Kept raw, since PLCs send values that no calendar holds.</summary>
internal readonly record struct UaTime(long Ticks)
{
    private static readonly DateTimeOffset Epoch = new(1601, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public static UaTime Now(TimeProvider time) => new((time.GetUtcNow() - Epoch).Ticks);

    public DateTimeOffset? ToDate() => Ticks > 0 && Ticks < (DateTimeOffset.MaxValue - Epoch).Ticks ? Epoch.AddTicks(Ticks) : null;
}

/// <summary>A structure in its encoded form. An XML body is dropped.</summary>
internal readonly record struct ExtensionObject(NodeId Encoding, ReadOnlyMemory<byte> Body)
{
    public static ExtensionObject From<T>(T structure)
    {
        var writer = new UaWriter();
        writer.Write(structure);
        return new(Codec<T>.EncodingId, writer.Written);
    }

    /// <summary>Null if it holds another type.</summary>
    public T? As<T>()
        where T : class => Encoding == Codec<T>.EncodingId ? new UaReader(Body).Read<T>() : null;
}
