using System.Diagnostics.CodeAnalysis;

namespace Edge.Modbus;

/// <summary>Where a device listens, as in modbus://192.168.0.10:502.</summary>
internal sealed record ModbusEndpoint(string Host, int Port)
{
    private const string Scheme = "modbus://";
    private const int UsualPort = 502;

    /// <summary>Also true of a misspelt one, so that it gets this protocol's advice.</summary>
    public static bool IsMeant(string? text) => text?.TrimStart().StartsWith("modbus", StringComparison.OrdinalIgnoreCase) == true
        && text.Contains("://", StringComparison.Ordinal);

    /// <exception cref="FormatException">With the problem that <see cref="TryParse"/> gives.</exception>
    public static ModbusEndpoint Parse(string? text) =>
        TryParse(text, out var endpoint, out var problem) ? endpoint : throw new FormatException(problem);

    public static bool TryParse(
        string? text, [NotNullWhen(true)] out ModbusEndpoint? endpoint, [NotNullWhen(false)] out string? problem)
    {
        var flaw = Read(text?.Trim() ?? "", out endpoint);
        problem = endpoint is null ? $"{flaw}. Write it like modbus://192.168.0.10:502." : null;
        return endpoint is not null;
    }

    public override string ToString() => $"{Scheme}{(Host.Contains(':') ? $"[{Host}]" : Host)}:{Port}";

    private static string? Read(string text, out ModbusEndpoint? endpoint)
    {
        endpoint = null;
        if (text.Contains('@'))
        {
            return "Modbus has no user name or password";
        }

        if (!text.StartsWith(Scheme, StringComparison.OrdinalIgnoreCase))
        {
            return $"'{text}' does not start with {Scheme}";
        }

        if (!Uri.TryCreate(text, UriKind.Absolute, out var uri) || uri.Host.Length == 0 || uri.Port == 0)
        {
            return $"'{text}' has no valid host and port";
        }

        if (uri.PathAndQuery != "/" || uri.Fragment.Length > 0)
        {
            return $"'{text}' goes on after its port, but a unit is given as UnitId";
        }

        endpoint = new(uri.IdnHost, uri.Port < 0 ? UsualPort : uri.Port);
        return null;
    }
}
