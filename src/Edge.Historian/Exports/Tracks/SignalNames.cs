using System.Text.RegularExpressions;
using Edge.Historian.Exports.Cells;
using Edge.Historian.Exports.Layouts;

namespace Edge.Historian.Exports.Tracks;

/// <summary>A signal with the name that it gets in the record.</summary>
/// <param name="Full">The name as the file has it.</param>
internal sealed record NamedSeries(Track Track, Series Series, string Name, string Full, string? Unit, string File, Storage Storage)
{
    public string[] Aliases { get; init; } = Series.Place.Aliases;
}

/// <summary>Gives each signal the shortest name that is its own.</summary>
internal static partial class SignalNames
{
    public static IEnumerable<NamedSeries> Of(List<Track> tracks, string file, Storage storage) => tracks
        .SelectMany(track => track.Series.Select(series => Name(track, series, file, storage)))
        .Where(signal => signal.Full.Length > 0 || !signal.Series.IsEmpty)
        .Select(signal => signal.Full.Length > 0 ? signal : signal with { Name = $"column{signal.Series.Place.Columns[0] + 1}" });

    public static List<NamedSeries> Distinct(List<NamedSeries> signals, Remarks remarks)
    {
        var shared = signals.CountBy(signal => signal.Name).Where(count => count.Value > 1).Select(count => count.Key).ToHashSet();

        // "time" is taken: it is the first column of all that Edge writes.
        var taken = new HashSet<string> { "time" };
        for (var i = 0; i < signals.Count; i++)
        {
            var wanted = shared.Contains(signals[i].Name) && signals[i].Full.Length > 0 ? signals[i].Full : signals[i].Name;
            var name = wanted;
            for (var n = 2; !taken.Add(name); n++)
            {
                name = $"{wanted}_{n}";
            }

            if (name != wanted)
            {
                remarks.Warn($"More than one column is named {wanted}. The later one is called {name}.");
            }

            signals[i] = signals[i] with { Name = name };
        }

        return signals;
    }

    private static NamedSeries Name(Track track, Series series, string file, Storage storage)
    {
        static string Join(IEnumerable<string> parts) => string.Join('.', parts.Where(part => part.Length > 0));
        var (name, unit) = UnitText.Split(Join([.. track.Tag.Take(1), series.Place.Name]));

        // iFIX wraps a tag in its node and field, and puts it in capitals: PLANT.NH4.F_CV.
        name = FixTag().Match(name) is { Success: true } match ? match.Groups[1].Value.ToLowerInvariant() : name;
        var signal = new NamedSeries(track, series, name, Join([.. track.Tag.Skip(1), .. track.Tag.Take(1), series.Place.Name]), unit, file, storage);
        return series.Place.Header is { } header && Vocabulary.IsResult(header) ? signal with { Aliases = [$"{signal.Full}.{header}"] } : signal;
    }

    [GeneratedRegex(@"^[^.]+\.(.+)\.[FAE]_CV$", RegexOptions.IgnoreCase)]
    private static partial Regex FixTag();
}
