using System.Collections.Frozen;
using System.Reflection;
using Edge.Opc.Binary;

namespace Edge.Opc.Services;

/// <summary>What follows the header of a request or a response.</summary>
internal interface IMessage;

internal interface IRequest : IMessage;

internal interface IRequest<TResponse> : IRequest
    where TResponse : IResponse;

internal interface IResponse : IMessage;

/// <summary>A response with one result for each operation of its request.</summary>
internal interface IResults<TResult> : IResponse
{
    TResult[] Results { get; }
}

internal readonly record struct RequestHeader(
    NodeId AuthenticationToken, UaTime Timestamp, uint Handle,
    uint ReturnDiagnostics = 0, string? AuditEntryId = null, uint TimeoutHint = 0, ExtensionObject Additional = default);

internal readonly record struct ResponseHeader(
    UaTime Timestamp, uint Handle, StatusCode Result,
    DiagnosticInfo Diagnostics = default, string?[]? StringTable = null, ExtensionObject Additional = default);

[EncodingId(397)]
internal sealed record ServiceFault : IResponse;

/// <summary>A message on the wire is its encoding's id, its header, then its fields.</summary>
internal static class Messages
{
    public static readonly FrozenDictionary<NodeId, Type> Types = typeof(Messages).Assembly.GetTypes()
        .Where(type => type.IsClass && type.IsAssignableTo(typeof(IMessage)))
        .ToFrozenDictionary(type => new NodeId(type.GetCustomAttribute<EncodingIdAttribute>()!.Id));

    private static readonly FrozenDictionary<Type, IFields> Codecs = Types.Values
        .ToFrozenDictionary(type => type, type => (IFields)Activator.CreateInstance(typeof(Fields<>).MakeGenericType(type))!);

    private interface IFields
    {
        NodeId Encoding { get; }

        IMessage Read(UaReader reader);

        void Write(UaWriter writer, IMessage message);
    }

    public static void Write<THeader>(UaWriter writer, THeader header, IMessage message)
    {
        var codec = Codecs[message.GetType()];
        writer.WriteNodeId(codec.Encoding);
        writer.Write(header);
        codec.Write(writer, message);
    }

    /// <summary>Reads the fields that follow the header.</summary>
    public static T Read<T>(NodeId encoding, UaReader reader)
        where T : IMessage => Types.TryGetValue(encoding, out var type) && type.IsAssignableTo(typeof(T))
            ? (T)Codecs[type].Read(reader)
            : throw new OpcException(StatusCode.BadServiceUnsupported, $"Messages of type {encoding} are not supported.");

    private sealed class Fields<T> : IFields
        where T : IMessage
    {
        public NodeId Encoding => Codec<T>.EncodingId;

        public IMessage Read(UaReader reader) => reader.Read<T>();

        public void Write(UaWriter writer, IMessage message) => writer.Write((T)message);
    }
}
