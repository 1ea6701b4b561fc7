using System.CommandLine;
using Edge.Historian.Exports;
using Edge.Host.Commands;
using Edge.Service.Commissioning;
using Edge.Service.Running;

namespace Edge.Host.Commissioning;

internal sealed class CheckCommand : EdgeCommand
{
    private readonly ConfigOption _config = new();
    private readonly Option<bool> _notify = new("--notify") { Description = "Also send a test message to the webhook and by mail." };
    private readonly Option<bool> _watch = new("--watch") { Description = "Watch the heartbeats for a whole sample period, to find another Edge." };

    public CheckCommand()
        : base("check", "Validate the configuration, connect, and try every tag. It writes nothing to a PLC.", "edge check --config plant.json") =>
        Array.ForEach<Option>([_config, _notify, _watch], Add);

    protected override async Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var configuration = _config.Load(call, connects: true);
        var (text, extras) = (terminal.Text, new ExtrasCheck(configuration, TimeProvider.System));
        text.WriteLine($"{configuration.Source} {(extras.HasWrongKeys ? "has wrong keys, but can control" : "is valid")}, with {Spell.Count(configuration.Loops.Count, "loop")}.");

        var plcs = configuration.Options.Plcs.Keys.Select(name => new PlcCheck(configuration, name, TimeProvider.System)).ToList();
        await Task.WhenAll([.. plcs.Select(plc => plc.RunAsync(call.GetValue(_watch), stop)), extras.RunAsync(call.GetValue(_notify), stop)]);
        plcs.ForEach(plc => Print(text, plc));
        text.WriteLine();
        extras.Facts.ForEach(text.WriteLine);
        List<string> notes = [.. configuration.Loops.SelectMany(loop => loop.Create().Absent().Select(absent => $"{loop.Name}: {absent}"))];
        notes.ForEach(note => text.WriteLine($"Note: {Printable.Text(note)}"));

        List<string> problems = [.. plcs.SelectMany(plc => plc.Problems), .. extras.Problems];
        List<string> warnings =
        [
            .. configuration.Loops.Count == 0 ? ["Edge:Loops is empty, so there is nothing to run."] : Array.Empty<string>(),
            .. configuration.Loops.SelectMany(loop => loop.Create().Warnings().Select(warning => $"{loop.Name}: {warning}")),
            .. SharedMeters.Warnings(configuration.Loops),
            .. plcs.SelectMany(plc => plc.Warnings),
            .. extras.Warnings,
        ];
        text.WriteLine();
        warnings.ForEach(warning => text.WriteLine($"Warning: {Printable.Text(warning)}"));
        problems.ForEach(problem => text.WriteLine($"Problem: {problem}"));
        text.WriteLine($"{Spell.Count(problems.Count, "problem")}, {Spell.Count(warnings.Count, "warning")}.");
        terminal.Result(new { problems, warnings, notes, plcs = plcs.Select(plc => new { plc.Name, plc.Facts, plc.Tags }) });
        return extras.HasWrongKeys ? 2 : problems.Count == 0 ? 0 : 1;
    }

    private static void Print(TextWriter text, PlcCheck plc)
    {
        text.WriteLine();
        text.WriteLine($"PLC '{plc.Name}'{(plc.Facts.Count == 0 ? ": FAILED." : "")}");
        TextColumns.Write(text,
        [
            .. plc.Tags.Select(tag => new[]
            {
                tag.Problem is not null ? "  FAIL" : tag.Warning is not null ? "  warn" : "  ok", tag.Key, tag.Type ?? "not found",
                !tag.Found ? "" : tag.Writable ? "writable" : "read-only", tag.Show(), tag.Node,
            }),
        ]);
        plc.Facts.ForEach(fact => text.WriteLine($"  {fact}"));
    }
}
