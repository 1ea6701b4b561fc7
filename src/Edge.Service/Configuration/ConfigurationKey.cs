using System.Collections.Concurrent;
using System.ComponentModel;
using System.Reflection;
using Edge.Control.Tags;

namespace Edge.Service.Configuration;

/// <summary>Which properties of an options class are configuration keys.</summary>
internal static class ConfigurationKey
{
    private static readonly ConcurrentDictionary<Type, PropertyInfo[]> Known = new();

    public static PropertyInfo[] Of(Type options) => Known.GetOrAdd(options, type =>
    [
        .. type.GetProperties().Where(property => property.SetMethod is { IsPublic: true } && property.GetCustomAttribute<BrowsableAttribute>() is not { Browsable: false }),
    ]);

    /// <summary>What the key is when it is left out. Null where leaving it out means something that no value does.</summary>
    /// <param name="defaults">Its options class, as constructed.</param>
    public static object? DefaultOf(PropertyInfo key, object? defaults) =>
        key.GetCustomAttribute<DefaultValueAttribute>() is { } stated ? stated.Value : key.GetValue(defaults);

    /// <summary>The element type of an array or a list; null for anything else.</summary>
    public static Type? ElementOf(Type type) =>
        type.IsArray ? type.GetElementType()
        : type.IsGenericType && type.GetGenericArguments() is [var element] && type.IsAssignableFrom(typeof(List<>).MakeGenericType(element)) ? element
        : null;

    /// <summary>Whether its node ids may also be written as objects.</summary>
    public static bool IsTag(PropertyInfo key) => key.IsDefined(typeof(TagAttribute));

    public static bool IsDictionary(Type type) => type.IsGenericType && type.GetGenericTypeDefinition() == typeof(Dictionary<,>);
}
