using System.Globalization;

namespace Edge.Simulator.Faults;

/// <summary>A fault to bring about. As text: <c>KIND[:TARGET][,at=2h][,for=30m][,size=1.5]</c>.</summary>
/// <param name="Target">A tag or a process unit. Null stands for every target, except that a probe's fault needs one.</param>
public sealed record Fault(FaultKind Kind, string? Target = null)
{
    /// <summary>Plant time after the start of the run or, for a fault injected while it runs, after the next tick.</summary>
    public TimeSpan At { get; init; }

    /// <summary>Null takes the kind's default.</summary>
    public TimeSpan? For { get; init; }

    /// <summary>In the probe's unit, and for a drift in an hour. For a gain it is a factor, and for a poison the share of activity that is lost.</summary>
    public double? Size { get; init; }

    /// <exception cref="InvalidDataException">The message says what would be right.</exception>
    public static Fault Parse(string text)
    {
        var parts = text.Split(',', StringSplitOptions.TrimEntries);
        var head = parts[0].Split(':', 2, StringSplitOptions.TrimEntries);
        var fault = new Fault(FaultKind.Parse(head[0]), head.ElementAtOrDefault(1));
        foreach (var part in parts.Skip(1))
        {
            fault = part.Split('=', 2, StringSplitOptions.TrimEntries) switch
            {
                ["at", var at] => fault with { At = Durations.Parse(at) },
                ["for", var length] => fault with { For = Durations.Parse(length) },
                ["size", var size] when double.TryParse(size, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) => fault with { Size = number },
                _ => throw new InvalidDataException($"'{part}' in the fault '{text}' is not understood. Write it like drift:Aeration.AmmoniumOut,at=2h,for=30m,size=1.5."),
            };
        }

        return fault;
    }

    public override string ToString() => string.Concat(
        Kind.Name,
        Target is null ? "" : $":{Target}",
        At == TimeSpan.Zero ? "" : $",at={Durations.Format(At)}",
        For is { } length ? $",for={Durations.Format(length)}" : "",
        Size is { } size ? FormattableString.Invariant($",size={size}") : "");
}
