using Edge.Historian.Exports.Cells;
using NodaTime;
using NodaTime.TimeZones;

namespace Edge.Historian.Exports.Tracks;

/// <summary>Turns the stamps of a local clock into UTC, through both daylight-saving changes.</summary>
internal sealed class LocalClock(string? zoneName, Remarks remarks)
{
    /// <summary>Stands for the time of a row that must be left out.</summary>
    public const long Unplaced = 0;

    private readonly DateTimeZone? _zone = Given(zoneName);

    /// <summary>Whether the file's times are counts, which have no zone to speak of.</summary>
    public bool CountsFrom1970 { get; init; }

    /// <param name="stamps">In the order in which they were logged; local ones are negative.</param>
    public void ToUtc(Chunks<long> stamps)
    {
        var repeated = new Dictionary<(long Day, long Early, long Late), List<int>>();
        var (steadyFrom, steadyTo, offset, anyLocal) = (0L, 0L, 0L, false);
        for (var i = 0; i < stamps.Count; i++)
        {
            var local = -stamps[i];
            if (local <= 0)
            {
                continue;
            }

            anyLocal = true;
            if (_zone is not null && (local < steadyFrom || local >= steadyTo))
            {
                var map = _zone.MapLocal(LocalDateTime.FromDateTime(new DateTime(local)));
                (offset, steadyFrom, steadyTo) = (map.EarlyInterval.WallOffset.Ticks, 0, 0);
                if (map.Count == 1)
                {
                    (steadyFrom, steadyTo) = Steady(map.EarlyInterval);
                }
                else
                {
                    var key = map.Count == 2 ? (local / TimeSpan.TicksPerDay, offset, map.LateInterval.WallOffset.Ticks) : throw Skipped(local, map);
                    repeated.TryAdd(key, []);
                    repeated[key].Add(i);
                    continue;
                }
            }

            stamps[i] = local - offset;
        }

        foreach (var (hour, rows) in repeated)
        {
            Unfold(stamps, rows, hour.Early, hour.Late);
        }

        if (anyLocal && _zone is null)
        {
            RefuseRepeatedHour(stamps);
            remarks.Warn("The stamps carry no time zone and were read as UTC. If they are local time, give --time-zone, such as --time-zone Europe/Paris.");
        }
        else if (anyLocal || !CountsFrom1970)
        {
            remarks.Note(anyLocal ? $"Stamps are local time in {_zone!.Id}." : "Stamps say their own offset from UTC.");
        }
    }

    /// <summary>The zone with this IANA or Windows name, or null.</summary>
    public static DateTimeZone? Named(string name)
    {
        var zones = DateTimeZoneProviders.Tzdb;
        var id = zones.Ids.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase)) ?? TzdbDateTimeZoneSource.Default.WindowsToTzdbIds.GetValueOrDefault(name);
        return id is null ? null : zones[id];
    }

    /// <summary>The zone that --time-zone gives; null without that flag.</summary>
    public static DateTimeZone? Given(string? name) => name is null ? null : Find(name.Trim());

    private static DateTimeZone Find(string name)
    {
        if (Named(name) is { } zone)
        {
            return zone;
        }

        if (name.AsSpan().ContainsAny('+', '-') && StampText.TryParse($"00:00 {name}", out var stamp) && stamp.Offset is { } east)
        {
            return DateTimeZone.ForOffset(Offset.FromTicks(east));
        }

        var city = name.Split('/')[^1].Replace(' ', '_');
        var example = DateTimeZoneProviders.Tzdb.Ids.FirstOrDefault(known => known.EndsWith($"/{city}", StringComparison.OrdinalIgnoreCase)) ?? "Europe/Paris or America/Denver";
        throw new InvalidDataException($"--time-zone {name} is no time zone. Give an IANA name, such as {example}, or a fixed offset, such as +01:00.");
    }

    /// <summary>The local times that are a safe day away from either end of an interval.</summary>
    private static (long From, long To) Steady(ZoneInterval interval) => (
        interval.HasStart ? interval.Start.ToDateTimeUtc().Ticks + TimeSpan.TicksPerDay : 0,
        interval.HasEnd ? interval.End.ToDateTimeUtc().Ticks - TimeSpan.TicksPerDay : long.MaxValue);

    private static string Show(long local) => $"{new DateTime(local):yyyy-MM-dd HH:mm}";

    /// <summary>A file in order but for steps back of up to an hour, early on a Sunday, was logged through the end of daylight saving.</summary>
    private static void RefuseRepeatedHour(Chunks<long> stamps)
    {
        var backSteps = Enumerable.Range(1, stamps.Count - 1).Where(i => stamps[i] < stamps[i - 1]).Take(20).ToList();
        bool IsClockChange(int i) => new DateTime(stamps[i]) is { DayOfWeek: DayOfWeek.Sunday, Hour: < 4, Month: 3 or 4 or 10 or 11 }
            && TimeSpan.FromTicks(stamps[i - 1] - stamps[i]).TotalMinutes is >= 30 and < 60;
        if (backSteps.Count > 0 && backSteps.TrueForAll(IsClockChange))
        {
            throw new InvalidDataException(
                $"The clock goes back from {Show(stamps[backSteps[0] - 1])} to {Show(stamps[backSteps[0]])}, as it does when daylight saving ends, " +
                "and the stamps carry no zone. Give it with --time-zone, such as --time-zone Europe/Paris.");
        }
    }

    private InvalidDataException Skipped(long local, ZoneLocalMapping map) => new(
        $"The file has the time {Show(local)}, which the clocks of {_zone!.Id} skipped when daylight saving began. Check --time-zone. " +
        $"For a logger that stays on standard time, give --time-zone {map.EarlyInterval.StandardOffset:+HH:mm}.");

    /// <summary>Tells the two passes of the repeated hour apart by the order of the rows.</summary>
    private void Unfold(Chunks<long> stamps, List<int> rows, long early, long late)
    {
        var local = rows.ConvertAll(row => -stamps[row]);
        var backSteps = Enumerable.Range(1, rows.Count - 1).Where(n => local[n] < local[n - 1]).ToList();
        var repeats = local.Distinct().Count() < local.Count;
        for (var n = 0; n < rows.Count; n++)
        {
            // One step back starts the second pass. A file sorted by local time has the passes side by side. One that starts here starts in the second.
            var isLate = backSteps.Count == 1 ? n >= backSteps[0] : repeats ? n > 0 && local[n] == local[n - 1] : rows[0] == 0 && rows[^1] < stamps.Count - 1;
            stamps[rows[n]] = backSteps.Count > 1 ? Unplaced : local[n] - (isLate ? late : early);
        }

        if (backSteps.Count > 1)
        {
            remarks.Tally("Rows left out because they lie in the hour that daylight saving repeats, and their order does not tell in which pass", () => $"at {Show(local[0])}", rows.Count);
        }
        else if (backSteps.Count == 0 && !repeats)
        {
            remarks.Tally("Rows that may be an hour off, because the file has only one pass of the hour that daylight saving repeats", () => $"at {Show(local[0])}", rows.Count);
        }
    }
}
