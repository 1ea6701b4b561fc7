namespace Edge.Service.Commissioning;

/// <summary>What <c>edge check</c> found of one tag. A problem would stop the loop; a warning would not, or not yet.</summary>
/// <param name="Value">As the tag holds it.</param>
/// <param name="Reading">As the loop would take it, with its unit.</param>
internal sealed record TagCheck(string Key, string Node, bool Found, string? Type, bool Writable, string? Value, string? Problem, string? Warning, string? Reading)
{
    /// <summary>Under Modbus, its words as they came, in hexadecimal.</summary>
    public string? Registers { get; init; }

    /// <summary>The reading, the tag's own value where that differs, and its registers.</summary>
    public string Show() => Registers is null ? ShowValue() : $"{ShowValue()} [{Registers}]";

    private string ShowValue() => Reading is null ? Value ?? "" : $"{Reading} ".StartsWith($"{Value} ", StringComparison.Ordinal) ? Reading : $"{Reading} (raw {Value})";
}
