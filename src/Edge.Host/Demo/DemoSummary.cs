using Edge.Control.Loops;
using Edge.Historian.Journal;
using Edge.Host.Recording;

namespace Edge.Host.Demo;

/// <summary>A sentence for each loop, from what the journal holds.</summary>
internal static class DemoSummary
{
    public static string Of(JournalReader journal, ControlLoop loop)
    {
        (double Low, double Mean, double High) Spread(string column, double factor = 1)
        {
            var values = journal.Records(loop.Name).Select(record => record.Layout.IndexOfNumber(column) is >= 0 and var at ? record.Numbers[at] * factor : double.NaN);
            var known = values.Where(double.IsFinite).DefaultIfEmpty(double.NaN).ToList();
            return (known.Min(), known.Average(), known.Max());
        }

        if (loop.Outputs is not [var output, ..])
        {
            var (estimate, range) = (loop.Estimates[0], Spread(loop.Estimates[0].Name));
            return $"{estimate.Name} estimated at {LoopGlance.Show(range.Low)} to {LoopGlance.Show(range.High)} {estimate.Unit}";
        }

        var (probe, setpoint) = (loop.Inputs.FirstOrDefault(input => input.Role == loop.Type.Controlled), Spread(LoopRecord.Setpoint));
        var outcome = probe is null ? "" : $"{probe.Role} averaged {LoopGlance.Show(Spread(LoopRecord.ColumnOf(loop, probe.Role), probe.Factor).Mean)} (target {loop.Target:0.##}), ";
        return $"{outcome}setpoint {LoopGlance.Show(setpoint.Low)} to {LoopGlance.Show(setpoint.High)} {output.Unit}";
    }
}
