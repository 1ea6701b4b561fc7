using Edge.Control.Loops;
using Edge.Control.Trials;
using Edge.Historian.Journal;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Service.Recording;
using Edge.Studies.Operation;

namespace Edge.Studies.Trials;

/// <summary>A trial on each of the demo's loops, and their reports.</summary>
internal static class DemoTrial
{
    public static TimeSpan Length { get; } = TimeSpan.FromDays(28);

    /// <summary>A loop that has a Trial of its own keeps it. The prices are round examples.</summary>
    /// <exception cref="UsageException">No loop can have one.</exception>
    public static void Arrange(EdgeConfiguration configuration, TimeSpan length)
    {
        var loops = configuration.Loops.Select(loop => loop.Options).Where(loop => loop is { Mode: LoopMode.Active, Output: not null }).ToList();
        if (loops.Count == 0 || (length.TotalDays < 2 && loops.Exists(loop => loop.Trial is null)))
        {
            throw new UsageException("--trial needs an Active loop with a setpoint, and --days of at least 2. A figure needs 6.");
        }

        foreach (var loop in loops.Where(loop => loop.Trial is null))
        {
            var type = LoopTypes.Find(loop.Type)!;
            var price = LoopResources.Metered(type, loop).FirstOrDefault(type.Resources[^1]).ExamplePrice;
            loop.Trial = new TrialOptions { Days = Math.Min(length.TotalDays, 730), Price = price, Currency = "EUR" };
            loop.Handshake.Request ??= loop.Handshake.Permit is { } permit && permit.EndsWith(".Permit", StringComparison.Ordinal) ? $"{permit[..^"Permit".Length]}Request"
                : throw new UsageException("--trial needs each loop's Handshake:Request, or a Handshake:Permit that is the simulator's.");
        }
    }

    /// <summary>Writes a page for each loop with a trial into the data directory, and says what each shows.</summary>
    public static void Report(EdgeConfiguration configuration, TextWriter text)
    {
        var folder = configuration.Options.DataDirectory;
        foreach (var loop in configuration.Loops.Where(loop => loop.Options.Trial is not null))
        {
            var report = new LoopReport(new JournalReader(folder), new ReportRequest(loop.Name), CancellationToken.None);
            var path = Path.Combine(folder, $"report-{Uri.EscapeDataString(loop.Name)}.html");
            using var file = new OutputFile(path);
            file.Text.Write(report.ToPage().ToHtml());
            file.Commit();
            text.WriteLine($"{text.NewLine}{loop.Name}, simulated: {report.Sentence}{text.NewLine}  The report is {path}");
        }
    }
}
