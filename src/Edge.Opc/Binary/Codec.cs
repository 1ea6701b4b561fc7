using System.Linq.Expressions;
using System.Reflection;

namespace Edge.Opc.Binary;

/// <summary>The standard node that names a structure's binary encoding.</summary>
[AttributeUsage(AttributeTargets.Class)]
internal sealed class EncodingIdAttribute(uint id) : Attribute
{
    public uint Id { get; } = id;
}

/// <summary>
/// A record's constructor parameters are its fields on the wire, in order. Reader and writer are both compiled from that
/// one declaration on first use, so they cannot drift apart.
/// </summary>
internal static class Codec<T>
{
    public static readonly NodeId EncodingId = typeof(T).GetCustomAttribute<EncodingIdAttribute>()?.Id ?? 0;

    public static readonly Func<UaReader, T> Read = CodecCompiler.Reader<T>();

    public static readonly Action<UaWriter, T> Write = CodecCompiler.Writer<T>();
}

internal static class CodecCompiler
{
    /// <summary>The types that reader and writer have a method for, with the name that follows Read or Write.</summary>
    private static readonly Dictionary<Type, string> BuiltIn = typeof(UaReader).GetMethods()
        .Where(method => method.Name.StartsWith("Read", StringComparison.Ordinal) && !method.IsGenericMethod)
        .ToDictionary(method => method.ReturnType, method => method.Name["Read".Length..]);

    public static Func<UaReader, T> Reader<T>()
    {
        var reader = Expression.Parameter(typeof(UaReader));
        return Expression.Lambda<Func<UaReader, T>>(Read(reader, typeof(T)), reader).Compile();
    }

    public static Action<UaWriter, T> Writer<T>()
    {
        var (writer, value) = (Expression.Parameter(typeof(UaWriter)), Expression.Parameter(typeof(T)));
        return Expression.Lambda<Action<UaWriter, T>>(Write(writer, value), writer, value).Compile();
    }

    private static Expression Read(Expression reader, Type type) => type switch
    {
        _ when BuiltIn.TryGetValue(type, out var name) => Expression.Call(reader, "Read" + name, null),
        { IsEnum: true } => Expression.Convert(Read(reader, typeof(int)), type),
        { IsArray: true } => Expression.Call(reader, nameof(UaReader.ReadArray), [type.GetElementType()!]),
        _ => Expression.New(type.GetConstructors().Single(), Fields(type).Select(field => Read(reader, field.ParameterType))),
    };

    private static Expression Write(Expression writer, Expression value) => value.Type switch
    {
        var type when BuiltIn.TryGetValue(type, out var name) => Expression.Call(writer, "Write" + name, null, value),
        { IsEnum: true } => Write(writer, Expression.Convert(value, typeof(int))),
        { IsArray: true } type => Expression.Call(writer, nameof(UaWriter.WriteArray), [type.GetElementType()!], value),
        var type => Expression.Block(typeof(void), Fields(type).Select(field => Write(writer, Expression.Property(value, field.Name!)))),
    };

    private static ParameterInfo[] Fields(Type type) => type.GetConstructors().Single().GetParameters();
}
