namespace Edge.Control;

/// <summary>A configuration key that is wrong.</summary>
/// <param name="Key">Its path below the section that was checked.</param>
/// <param name="Problem">Goes on from the key's name, and says what would be right.</param>
public sealed record KeyProblem(string Key, string Problem)
{
    public KeyProblem Under(string section) => this with { Key = $"{section}:{Key}" };

    public override string ToString() => $"{Key} {Problem}";
}
