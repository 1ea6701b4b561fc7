using System.Diagnostics.CodeAnalysis;

namespace Edge.Opc;

/// <param name="Path">Empty, or starting with a slash.</param>
public sealed record EndpointUrl(string Host, int Port, string Path)
{
    private const string Scheme = "opc.tcp://";

    public static bool TryParse(string? text, [NotNullWhen(true)] out EndpointUrl? url, [NotNullWhen(false)] out string? problem)
    {
        const string Example = "Write it like opc.tcp://192.168.0.10:4840";
        text = text?.Trim() ?? "";
        Uri? uri = null;
        problem = text.Contains('@') ? $"The URL must not hold a user name or password. {Example}."
            : !text.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase) ? $"'{text}' does not start with {Scheme}. {Example}."
            : !Uri.TryCreate(text, UriKind.Absolute, out uri) || uri.Host.Length == 0 || uri.Port == 0 ? $"'{text}' has no valid host and port. {Example}."
            : null;
        url = problem is null ? new(uri!.IdnHost, uri.Port < 0 ? 4840 : uri.Port, PathOf(text)) : null;
        return problem is null;
    }

    public override string ToString() => $"{Scheme}{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}{Path}";

    /// <summary>Works on text, because servers advertise host names that <see cref="Uri"/> refuses.</summary>
    internal static string PathOf(string url)
    {
        var authority = url.IndexOf("://", StringComparison.Ordinal);
        var slash = authority < 0 ? -1 : url.IndexOf('/', authority + 3);
        return slash < 0 ? "" : url[slash..];
    }
}
