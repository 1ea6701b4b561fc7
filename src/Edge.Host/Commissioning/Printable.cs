namespace Edge.Host.Commissioning;

internal static class Printable
{
    /// <summary>Text from a server, without the control characters that a terminal would obey.</summary>
    public static string Text(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? '?' : letter));
}
