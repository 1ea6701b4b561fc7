using System.CommandLine;
using Edge.Host.Commands;
using Edge.Host.Denitrification;
using Edge.Service;
using Edge.Simulator.Ditch;
using Edge.Studies.Ditch;

namespace Edge.Host.Ditch;

internal sealed class EvaluateDitchCommand : EdgeCommand
{
    private readonly Option<Plant> _plant = new("--plant")
    {
        HelpName = "standard|random",
        Description = "The simulator's ditch, or a ditch or tank drawn from --seed.",
    };

    private readonly Option<ulong> _seed = new("--seed")
    {
        HelpName = "N",
        Description = "The seed of the probes' noise and the weather.",
        DefaultValueFactory = _ => 1,
    };

    private readonly NumberOption _target = new("--target", "X", 0.2, 10, "The mean ammonium to hold, in mg N/L. The default is the plant's own.");
    private readonly NumberOption _min = new("--min", "DO", 0.2, 2.4, "The lowest DO while the air runs, in mg/L. The default is the plant's own.");
    private readonly Option<bool> _noNitrate = new("--no-nitrate") { Description = "Give Edge no nitrate probe." };
    private readonly Option<bool> _tariff = new("--tariff") { Description = "Tell Edge the prices by which the bill is made." };
    private readonly Option<bool> _hindsight = new("--hindsight") { Description = "Add the best simple rule, tuned on the very days that are scored." };
    private readonly ReportOption _report = new();

    public EvaluateDitchCommand()
        : base("ditch", "Score aeration in turns on a simulated plant, beside a timer and fixed thresholds.", "edge evaluate ditch --plant random --seed 7") =>
        Array.ForEach<Option>([_plant, _seed, _target, _min, _noNitrate, _tariff, _hindsight, _report], Add);

    private enum Plant
    {
        Standard,
        Random,
    }

    public override string Group => "evaluate";

    protected override Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        _report.Check(call);
        var design = call.GetValue(_plant) switch
        {
            Plant.Standard => new DitchDesign { Seed = call.GetValue(_seed) },
            Plant.Random => DitchDesign.Draw(call.GetValue(_seed)),
            _ => throw new UsageException("Give --plant as standard or random."),
        };
        design = design with { Target = _target.Read(call) ?? design.Target, LowestOxygen = _min.Read(call) ?? design.LowestOxygen };
        var options = EdgeRule.Options(design, nitrate: !call.GetValue(_noNitrate), call.GetValue(_tariff) ? DitchRun.Tariff : null);

        var card = new DitchScorecard(design, options, call.GetValue(_hindsight), stop);
        card.Print(terminal.Text);
        _report.Write(call, terminal, card.Page);
        terminal.Result(card.Json);
        return Task.FromResult(0);
    }
}
