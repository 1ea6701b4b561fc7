using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Files;
using Edge.Historian.Exports.Layouts;
using NodaTime;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Reads a column that gives each stamp's zone: an offset, an abbreviation or an IANA name.</summary>
/// <param name="given">The zone of --time-zone, which tells what an abbreviation such as CST means.</param>
internal sealed class ZoneCells(DateTimeZone? given, Remarks remarks)
{
    private readonly Dictionary<string, DateTimeZone?> _zones = [];

    /// <param name="local">The row's stamp, in ticks on its own clock.</param>
    /// <returns>Ticks east of UTC; null where the matter is left to --time-zone.</returns>
    public long? OffsetOf(Row row, ColumnSketch column, long local)
    {
        var cell = row[column.Index];
        if (cell.IsEmpty)
        {
            return null;
        }

        var time = LocalDateTime.FromDateTime(new DateTime(local));
        if (!_zones.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out var zone))
        {
            _zones[cell.ToString()] = zone = Find(cell.ToString(), column, time);
        }

        var map = zone?.MapLocal(time);
        if (map is { Count: not 1 })
        {
            remarks.Tally($"Rows that may be an hour off, because the clocks of {zone!.Id} skipped their time or showed it twice", () => $"on line {row.Line}");
        }

        return map?.EarlyInterval.WallOffset.Ticks;
    }

    private DateTimeZone? Find(string name, ColumnSketch column, LocalDateTime time)
    {
        // Through the year around the stamp, the given zone says what it calls each of its offsets.
        var instant = time.InUtc().ToInstant();
        var namesake = given?.GetZoneIntervals(instant - Duration.FromDays(200), instant + Duration.FromDays(200))
            .FirstOrDefault(interval => interval.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (namesake is not null)
        {
            return DateTimeZone.ForOffset(namesake.WallOffset);
        }

        var signed = char.IsAsciiDigit(name[0]) ? $"+{name}" : name;
        if (StampText.TryParse($"00:00 {signed}", out var stamp) && stamp.Offset is { } east && signed.Count(char.IsAsciiDigit) is not 3 && !signed.Contains('.'))
        {
            return DateTimeZone.ForOffset(Offset.FromTicks(east));
        }

        if (LocalClock.Named(name) is { } zone)
        {
            return zone;
        }

        var doubt = $"{column.Title} gives the zone {Remarks.Quote(name)}, which does not settle the offset from UTC";
        remarks.Warn($"{doubt}, so --time-zone was taken for it.");
        return given is not null ? null : throw new InvalidDataException($"{doubt}. Give the place with --time-zone, such as --time-zone America/Chicago.");
    }
}
