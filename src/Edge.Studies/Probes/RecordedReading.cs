using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Control.Supervision;
using Edge.Historian.Journal;
using Edge.Service.Recording;

namespace Edge.Studies.Probes;

/// <summary>Finds in the journal what a probe showed for a bottle's water.</summary>
internal static class RecordedReading
{
    public static Shown At(JournalReader journal, ControlLoop loop, LoopInput input, DateTimeOffset bottle)
    {
        var (time, period) = (bottle + input.Watch!.Options.Lag, loop.Options.SamplePeriod);
        if (new[] { bottle, time }.Any(moment => journal.Records(loop.Name, moment - period, moment.AddTicks(1)).LastOrDefault() is { } record && IsHeld(record)))
        {
            return Shown.InHold;
        }

        var (reach, column) = (TimeSpan.FromTicks(Math.Max(ReadingHistory.Bin.Ticks / 2, period.Ticks)), new NumberColumn(LoopRecord.ColumnOf(loop, input.Role), input.Unit));
        var readings =
            from record in journal.Records(loop.Name, time - reach, time + reach)
            where record.Layout.Numbers.Contains(column) && !IsHeld(record)
                && record.Texts[record.Layout.IndexOfText($"{input.Role}Quality")] is nameof(Quality.Good) or nameof(Quality.Suspect)
            select record.Numbers[record.Layout.IndexOfNumber(column.Name)];
        return new Shown(readings.DefaultIfEmpty(double.NaN).Average());
    }

    private static bool IsHeld(CycleRecord record) => record.Texts.Any(text => text is nameof(Quality.Held) or nameof(LoopState.Holding));
}
