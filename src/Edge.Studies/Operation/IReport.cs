using Edge.Historian.Exports;
using Edge.Studies.Reports;

namespace Edge.Studies.Operation;

/// <summary>A report from the journal. Its three forms come from the same numbers.</summary>
internal interface IReport
{
    string Sentence { get; }

    object ToJson();

    ReportPage ToPage();
}

internal static class ReportTitle
{
    public static ReportPage Page(string title, DateTimeOffset from, DateTimeOffset to, bool simulated)
    {
        var span = $"{Spell.Time(from.UtcDateTime)} to {Spell.Time(to.UtcDateTime)}";
        return simulated
            ? new ReportPage($"{title} (simulated)", $"{span}. These figures come from Edge's simulator, not from a plant.")
            : new ReportPage(title, span);
    }
}
