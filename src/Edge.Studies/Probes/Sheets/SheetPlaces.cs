using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Service;

namespace Edge.Studies.Probes.Sheets;

/// <summary>Sees that the results for one probe all come from its place.</summary>
internal static class SheetPlaces
{
    /// <param name="results">Of one file.</param>
    /// <exception cref="UsageException">A column says or hints otherwise.</exception>
    public static void RefuseDoubt(List<SheetCell> results, SideColumns beside, Role role)
    {
        bool? atOutlet = $"{role}" switch { [.., 'O', 'u', 't'] => true, [.., 'I', 'n'] => false, _ => null };
        foreach (var column in beside.Of(results[0].Column, Meaning.Place, Meaning.Unknown, Meaning.Remark))
        {
            var cells = results.Select(column.In).Where(cell => cell.Length > 0).ToList();
            var texts = cells.Distinct(StringComparer.OrdinalIgnoreCase).ToList();
            var elsewhere = texts.Find(text => atOutlet is not null && LabWords.IsOutlet(text) == !atOutlet);
            var isFilled = 2 * cells.Count > results.Count;
            var isDoubt = column.Meaning switch
            {
                Meaning.Place => texts.Count > 1 || elsewhere is not null,

                // A remark such as "inlet screen blocked" is no place. A name in most rows is.
                Meaning.Remark => elsewhere is not null && (isFilled || !elsewhere.Contains(' ')),
                _ => elsewhere is not null || (cells.Count == results.Count && TakeTurns(texts, cells.Count) && !column.IsNumbers),
            };
            if (isDoubt)
            {
                var example = texts.Find(text => LabWords.IsOutlet(text) == atOutlet) ?? texts[0];
                throw new UsageException(
                    $"{results[0].Row.Sheet.File}: {column.Title} holds {Remarks.List(texts.ConvertAll(text => Remarks.Quote(text)))}, " +
                    $"so the results for {role} may not all come from that probe's place. Pick its rows, as with --where \"{column.Name}={example}\". " +
                    $"If the column names no place, give {column.IgnoreFlag}.");
            }
        }
    }

    /// <summary>Places come again and again, unlike the names of bottles.</summary>
    private static bool TakeTurns(List<string> texts, int rows) => texts.Count > 1 && 2 * texts.Count <= rows && !texts.TrueForAll(LabWords.IsAppearance);
}
