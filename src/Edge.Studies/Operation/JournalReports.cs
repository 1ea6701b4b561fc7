using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Dashboard;

namespace Edge.Studies.Operation;

/// <summary>The reports that a running service offers for download.</summary>
internal sealed class JournalReports(EdgeConfiguration configuration) : ILoopReports
{
    public string Html(string? loop, DateTimeOffset? from, DateTimeOffset? to, bool withoutTrial, CancellationToken stop)
    {
        var journal = new JournalReader(configuration.Options.DataDirectory);
        IReport report = loop is null
            ? new WorksReport(journal, from, to, configuration.Loops.ToDictionary(one => one.Name, one => one.Options), stop)
            : new LoopReport(journal, new(loop, from, to) { Options = configuration.Loop(loop).Options, WithoutTrial = withoutTrial }, stop);
        return report.ToPage().ToHtml();
    }
}
