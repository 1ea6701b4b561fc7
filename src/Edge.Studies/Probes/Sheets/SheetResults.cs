using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Historian.Exports.Cells;
using Edge.Service;

namespace Edge.Studies.Probes.Sheets;

/// <summary>An entry, and what the sheet has for it.</summary>
/// <param name="Line">Of the sheet, from 1; null for what was typed after flags.</param>
/// <param name="Written">The result and its time as they stand there.</param>
internal sealed record GivenEntry(LabEntry Entry, int? Line = null, string? Written = null);

/// <summary>Reads one column's results for one probe, each with what its row says of it.</summary>
/// <param name="warn">Is told of each row that is left out.</param>
internal sealed class SheetResults(RecordColumn column, LoopInput input, SideColumns beside, Action<string> warn)
{
    /// <param name="cells">Of one file.</param>
    /// <exception cref="UsageException">The meaning of the results is in doubt.</exception>
    public List<GivenEntry> Read(List<SheetCell> cells)
    {
        var grabs = cells.FindAll(cell => IsResult(cell) && IsGrab(cell));
        if (grabs.Count > 0)
        {
            SheetPlaces.RefuseDoubt(grabs, beside, input.Role);
        }

        return [.. grabs.Select(Read).OfType<GivenEntry>()];
    }

    private static UsageException Doubt(SheetCell cell, string what) => new($"{cell.Row.Sheet.File}, line {cell.Row.Line}: {what}");

    private static double Number(string text) => NumberText.TryParse(Bound.Limitless(text), out var number) ? number.Value : double.NaN;

    private GivenEntry? Read(SheetCell cell)
    {
        var (value, qualifier) = cell.Bound is { } bound ? (bound.Limit, bound.IsBelow ? Qualifier.Below : Qualifier.Above) : (cell.Value, Qualifier.None);
        var written = new List<string> { cell.Text };
        if (double.IsNaN(value) && LabWords.QualifierOf(cell.Text) == Qualifier.Below)
        {
            qualifier = Qualifier.Below;
        }

        foreach (var (side, text) in Beside(cell, Meaning.Qualifier, Meaning.Remark))
        {
            var said = LabWords.QualifierOf(text, side.Header);
            if (said is null && side.Meaning == Meaning.Qualifier)
            {
                return LeaveOut(cell, $"{side.Title} marks it {Remarks.Quote(text)}, which Edge does not know. To take it as it stands, give {side.IgnoreFlag}");
            }

            if (said is Qualifier.Below or Qualifier.Above)
            {
                qualifier = beside.OwnerOf(side) is not null ? said.Value : throw Doubt(
                    cell, $"{side.Title} holds {Remarks.Quote(text)}, and nothing says which of the row's results that is for. " +
                    $"Write the bound into the result's own cell, as <0.05, and give {side.IgnoreFlag}.");
                written.Add(text);
            }
        }

        // "Not detected" beside no number, or beside a 0, means less than the limit that the row states.
        if (qualifier == Qualifier.Below && !(value > 0) && cell.Bound is null)
        {
            value = Beside(cell, Meaning.Limit).Select(limit => Number(limit.Text)).Where(limit => limit > 0).DefaultIfEmpty(double.NaN).Max();
            if (double.IsNaN(value))
            {
                return LeaveOut(cell, "it is below a limit that the row does not state. Write the limit, as <0.05");
            }
        }

        if (double.IsNaN(value))
        {
            return LeaveOut(cell, double.IsNaN(Number(cell.Text)) ? "that is no result" : "it is marked as bad, or is no plain number");
        }

        foreach (var (side, text) in Beside(cell, Meaning.Dilution).Where(dilution => dilution.Text is not ("1" or "1.0" or "1,0" or "1:1" or "1x" or "-")))
        {
            throw Doubt(cell, $"{side.Title} holds {Remarks.Quote(text)}. If the results allow for the dilution already, give {side.IgnoreFlag}.");
        }

        var time = new DateTimeOffset(cell.Row.Time.Ticks, TimeSpan.Zero);
        var entry = new LabEntry(input.Role, LabAction.Listed, time, value * Factor(cell, written), qualifier);
        return new GivenEntry(entry, cell.Row.Line, $"{string.Join(' ', written).Trim()} at {cell.Row.Stamp}");
    }

    /// <param name="written">Gets each unit that is stated.</param>
    private double Factor(SheetCell cell, List<string> written)
    {
        var stated = LabUnit.InName(column.Name).Select(text => (Text: text, Where: $"'{column.Name}'", Remedy: "")).ToList();
        if ((column.Unit ?? UnitText.Split(cell.Row.Sheet.Headers[cell.Column]).Unit) is { } own)
        {
            stated.Add((own, $"'{column.Name}'", ""));
        }

        foreach (var side in beside.Of(cell.Column, Meaning.Unit, Meaning.Basis, Meaning.Remark))
        {
            if (UnitIn(side, cell) is { } text)
            {
                stated.Add((text, side.Title, $" If {side.Title} is not about this result, give {side.IgnoreFlag}."));
            }
        }

        LabUnit unit = default;
        foreach (var (text, where, remedy) in stated)
        {
            var choices = string.Join(", ", PlantUnits.Names(LoopRules.QuantityOf(input.Role)));
            var next = LabUnit.Parse(text, input) ?? throw Doubt(cell, $"{where} gives '{text}', which is no unit for {input.Role}. Use one of: {choices}.{remedy}");
            unit = unit.With(next) ?? throw Doubt(cell, $"{where} gives '{text}', but the same result is also in '{string.Join(' ', stated.Select(one => one.Text).Except([text]))}'.{remedy}");
        }

        written.AddRange(stated.Select(one => one.Text).Distinct().Except([cell.Text]));
        return unit.Factor(input);
    }

    /// <summary>People often write a unit in the first row alone.</summary>
    private static string? UnitIn(SideColumn side, SheetCell cell) => side.In(cell) switch
    {
        var text when side.Meaning == Meaning.Remark => LabUnit.IsIn(text) ? text : null,
        { Length: > 0 } text => text,
        _ when cell.Row.Sheet.Tags.Length > 0 && side.Meaning == Meaning.Basis => null,
        _ => side.Cells.Distinct(StringComparer.OrdinalIgnoreCase).Skip(1).Any()
            ? throw Doubt(cell, $"{side.Title} is empty here, and differs between the other rows. Fill it in, or give {side.IgnoreFlag}.")
            : side.Cells.FirstOrDefault(),
    };

    /// <summary>Some laboratories leave the cell empty where they detected nothing, and say so beside it.</summary>
    private bool IsResult(SheetCell cell) => cell.Text.Length > 0 || Beside(cell, Meaning.Qualifier)
        .Any(mark => beside.OwnerOf(mark.Side) is not null && LabWords.QualifierOf(mark.Text, mark.Side.Header) == Qualifier.Below);

    private bool IsGrab(SheetCell cell)
    {
        foreach (var (side, text) in Beside(cell, Meaning.Unknown, Meaning.Remark, Meaning.Place).Where(side => LabWords.IsNoGrab(side.Text)))
        {
            LeaveOut(cell, $"{side.Title} marks it {Remarks.Quote(text)}, which is no grab sample. If it is one, give {side.IgnoreFlag}");
            return false;
        }

        return true;
    }

    private IEnumerable<(SideColumn Side, string Text)> Beside(SheetCell cell, params Meaning[] meanings) =>
        beside.Of(cell.Column, meanings).Select(side => (Side: side, Text: side.In(cell))).Where(one => one.Text.Length > 0);

    private GivenEntry? LeaveOut(SheetCell cell, string reason)
    {
        warn($"Line {cell.Row.Line}: {Remarks.Quote(cell.Text)} for {input.Role} is left out, because {reason}.");
        return null;
    }
}
