using Edge.Control.Loops;
using Edge.Control.Probes;
using Edge.Control.Signals;
using Edge.Historian.Exports;
using Edge.Service.Probes;
using Edge.Studies.Reports;

using static Edge.Studies.Operation.Wording;

namespace Edge.Studies.Operation;

/// <summary>A probe against the grab samples that count. Differences are the raw reading less the result, in the input's unit.</summary>
internal sealed record ProbeScore(Role Role, string Unit, int Samples, int Compared, double MeanDifference, double LargestDifference, double Tolerance);

/// <summary>The probes against the laboratory.</summary>
internal sealed class LabSection(ControlLoop loop, IReadOnlyList<SampleView> samples)
{
    private const int MostRows = 20;

    public IEnumerable<ProbeScore> Scores => samples.GroupBy(sample => sample.Role).Select(probe =>
    {
        var differences = probe.Where(sample => sample is { Counts: true, Qualifier: Qualifier.None }).Select(sample => sample.Reading - sample.Value).ToList();
        var known = differences.DefaultIfEmpty(double.NaN).ToList();
        var tolerance = loop.Inputs.FirstOrDefault(input => input.Role == probe.Key)?.Watch?.Tolerance ?? double.NaN;
        return new ProbeScore(probe.Key, probe.Last().Unit, probe.Count(), differences.Count, known.Average(), known.MaxBy(Math.Abs), tolerance);
    });

    public int WithdrawnOf(Role role) => samples.Count(sample => sample.Role == role && sample.Verdict == Verdict.Withdrawn);

    public void WriteTo(ReportPage page)
    {
        page.Heading("The probes against the laboratory");
        if (samples.Count == 0)
        {
            page.Paragraph("No grab sample was entered for this time, so nothing vouches for the probes. Enter results with edge sample.");
            return;
        }

        page.Table(
            ["Probe less laboratory", "Samples", "Compared", "Mean", "Largest", "Tolerance"],
            Scores.Select(score => new[]
            {
                $"{score.Role}, {score.Unit}", $"{score.Samples}", $"{score.Compared}", Concentration(score.MeanDifference), Concentration(score.LargestDifference), Number(score.Tolerance),
            }));
        page.Table(
            [samples.Count > MostRows ? $"The last {MostRows} bottles" : "Bottle", "Probe", "Laboratory", "Reading", "Remark"],
            samples.TakeLast(MostRows).Select(sample => new[] { Spell.Time(sample.Time.UtcDateTime), $"{sample.Role}", Sample.Spell(sample.Value, sample.Qualifier), Number(sample.Reading), sample.Remark }));
    }
}
