using Edge.Control.Probes;
using Edge.Service;
using Edge.Service.Recording;
using NodaTime;

namespace Edge.Studies.Probes;

/// <summary>A result and its time, as they are typed after their flags.</summary>
internal static class SampleText
{
    public static (double Value, Qualifier Qualifier) Result(string text)
    {
        var qualifier = text.Trim() switch { ['<', ..] => Qualifier.Below, ['>', ..] => Qualifier.Above, _ => Qualifier.None };
        var number = text.Trim()[(qualifier == Qualifier.None ? 0 : 1)..];
        return TypedNumber.TryParse(number, out var value) ? (value, qualifier)
            : throw new UsageException($"--value is '{text}'. Give a number in the input's unit, or a bound in quotes, such as \"<0.05\". {TypedNumber.Rule}");
    }

    /// <param name="text">With an offset, or in the zone.</param>
    /// <param name="zone">An IANA name; null for UTC.</param>
    public static DateTimeOffset Time(string text, string? zone)
    {
        var time = TimeText.Parse("--time", text)!.Value;
        var ofDay = text.Trim()["yyyy-MM-dd".Length..];
        if (ofDay.Length == 0)
        {
            throw new UsageException($"--time is '{text}', which has no time of day. A sample is compared with the probe's reading of that minute, so write it as {text.Trim()}T08:30.");
        }

        if (zone is null || ofDay.AsSpan().ContainsAny("Z+-"))
        {
            return time;
        }

        var clock = DateTimeZoneProviders.Tzdb.GetZoneOrNull(zone) ?? throw new UsageException($"--time-zone is '{zone}', which is no IANA name such as Europe/Paris.");
        return clock.MapLocal(LocalDateTime.FromDateTime(time.DateTime)) is { Count: 1 } found ? found.Single().ToDateTimeOffset()
            : throw new UsageException($"--time is '{text}', which the clocks of {zone} skipped or showed twice. Add its offset, as in +01:00.");
    }
}
