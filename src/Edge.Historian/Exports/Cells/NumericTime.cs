using System.Globalization;

namespace Edge.Historian.Exports.Cells;

/// <summary>Times that a file gives as plain numbers.</summary>
internal static class NumericTime
{
    private static readonly long ExcelEpoch = new DateTime(1899, 12, 30).Ticks;
    private static readonly long Latest = new DateTime(2200, 1, 1).Ticks;
    private static readonly string[] PackedFormats = ["yyyyMMdd", "yyyyMMddHHmm", "yyyyMMddHHmmss"];

    /// <summary>The unit under which the number is a date between about 1980 and 2100. The ranges do not overlap.</summary>
    public static TimeUnit? UnitOf(double value) => value switch
    {
        > 29_000 and < 73_000 => TimeUnit.Excel,
        > 3e8 and < 4.1e9 => TimeUnit.Seconds,
        > 3e11 and < 4.1e12 => TimeUnit.Milliseconds,
        > 3e14 and < 4.1e15 => TimeUnit.Microseconds,
        > 3e17 and < 4.1e18 => TimeUnit.Nanoseconds,
        _ => null,
    };

    /// <summary>A date written as one run of digits, such as 20251025200000.</summary>
    public static bool TryPacked(ReadOnlySpan<char> text, out long ticks)
    {
        DateTime time = default;
        var found = text is ['1', '9', ..] or ['2', '0', ..] && DateTime.TryParseExact(text, PackedFormats, CultureInfo.InvariantCulture, DateTimeStyles.None, out time);
        ticks = time.Ticks;
        return found;
    }

    public static bool TryTicks(double value, TimeUnit unit, out long ticks)
    {
        var ticksPerUnit = unit switch
        {
            TimeUnit.Excel or TimeUnit.Days => TimeSpan.TicksPerDay,
            TimeUnit.Hours => TimeSpan.TicksPerHour,
            TimeUnit.Minutes => TimeSpan.TicksPerMinute,
            TimeUnit.Seconds => TimeSpan.TicksPerSecond,
            TimeUnit.Milliseconds => TimeSpan.TicksPerMillisecond,
            TimeUnit.Microseconds => TimeSpan.TicksPerMicrosecond,
            _ => 0.01,
        };
        var grain = ticksPerUnit >= TimeSpan.TicksPerHour ? Grain(value, ticksPerUnit) : TimeSpan.TicksPerMicrosecond;
        var inRange = value >= 0 && value * ticksPerUnit < Latest - DateTime.UnixEpoch.Ticks;
        ticks = inRange ? (unit == TimeUnit.Excel ? ExcelEpoch : DateTime.UnixEpoch.Ticks) + ((long)Math.Round(value * (ticksPerUnit / grain)) * grain) : 0;
        return inRange;
    }

    /// <summary>A fraction of a day is cut off somewhere, so 45955.854167 means the whole minute or second that its last digit allows.</summary>
    private static long Grain(double value, double ticksPerUnit)
    {
        var decimals = 4;
        while (decimals < 10 && Math.Round(value, decimals) != value)
        {
            decimals++;
        }

        var slack = Math.Max(ticksPerUnit * Math.Pow(10, -decimals) / 2, TimeSpan.TicksPerMillisecond);
        bool IsNear(long grain) => Math.Abs(Math.IEEERemainder(value * ticksPerUnit, grain)) <= slack;
        return IsNear(TimeSpan.TicksPerMinute) ? TimeSpan.TicksPerMinute : IsNear(TimeSpan.TicksPerSecond) ? TimeSpan.TicksPerSecond : TimeSpan.TicksPerMillisecond;
    }
}
