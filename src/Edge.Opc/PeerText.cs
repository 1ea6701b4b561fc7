namespace Edge.Opc;

internal static class PeerText
{
    /// <summary>Makes a peer's words fit for a log line or a terminal: bounded, and without control characters.</summary>
    public static string Clean(string? text)
    {
        const int Longest = 300;
        var clean = string.Concat((text ?? "").TrimEnd('\0').Take(Longest).Select(letter => char.IsControl(letter) ? ' ' : letter));
        return text?.Length > Longest ? clean + "…" : clean;
    }
}
