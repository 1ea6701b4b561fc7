using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Edge.Host.Assessing;
using Edge.Host.Bsm1;
using Edge.Host.Commissioning;
using Edge.Host.Demo;
using Edge.Host.Denitrification;
using Edge.Host.Ditch;
using Edge.Host.Export;
using Edge.Host.Forecast;
using Edge.Host.Identification.Hammerstein;
using Edge.Host.Identification.Lpv;
using Edge.Host.Probes;
using Edge.Host.Records;
using Edge.Host.Replay;
using Edge.Host.Reports;
using Edge.Host.Running;
using Edge.Host.Simulation;

namespace Edge.Host.Commands;

/// <summary>Finds the command that the arguments name, and runs it.</summary>
internal static class CommandLine
{
    private static readonly Dictionary<string, string> Groups = new()
    {
        ["identify"] = "Fit a model to a record, and say whether it can be trusted.",
        ["evaluate"] = "Score a control strategy on a simulated plant.",
        ["tune"] = "Propose settings for a loop.",
        ["certificates"] = "List and trust OPC UA certificates.",
    };

    public static async Task<int> RunAsync(string[] args, TextWriter output, TextWriter error, CancellationToken stop = default)
    {
        var call = Root().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (call.Action is ParseErrorAction)
        {
            foreach (var problem in call.Errors)
            {
                error.WriteLine(problem.Message);
            }

            error.WriteLine(call.CommandResult.Command is EdgeCommand command ? $"Example: {command.Example}" : "Add --help to see the commands.");
            return 2;
        }

        return await call.InvokeAsync(new InvocationConfiguration { Output = output, Error = error, ProcessTerminationTimeout = TimeSpan.FromSeconds(20) }, stop);
    }

    public static RootCommand Root()
    {
        var root = new RootCommand("Soft sensors and control for wastewater plants.");
        EdgeCommand[] commands =
        [
            new DemoCommand(), new RunCommand(), new SimulateCommand(),
            new InitCommand(), new BrowseCommand(), new CheckCommand(), new AcceptNamesCommand(), new SampleCommand(), new ExportCommand(), new ResendCommand(), new ReportCommand(),
            new InspectCommand(), new AssessCommand(), new ForecastCommand(), new ReplayCommand(),
            new ListCertificatesCommand(), new TrustCertificateCommand(),
            new IdentifyHammersteinCommand(), new IdentifyLpvCommand(),
            new EvaluateBsm1Command(), new EvaluateYearCommand(), new EvaluatePostdnCommand(), new EvaluateDitchCommand(), new TuneMethanolCommand(),
        ];
        foreach (var group in commands.GroupBy(command => command.Group))
        {
            Command parent = root;
            if (group.Key is { } name)
            {
                root.Add(parent = new Command(name, Groups[name]));
            }

            foreach (var command in group)
            {
                NumberFlags.Adopt(command);
                parent.Add(command);
            }
        }

        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);
        return root;
    }

    private sealed class HelpWithExamples(HelpAction help) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            help.Invoke(parseResult);
            var output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            foreach (var example in Examples(parseResult.CommandResult.Command))
            {
                output.WriteLine($"  {example}");
            }

            return 0;
        }

        private static IEnumerable<string> Examples(Command command) =>
            command is EdgeCommand leaf ? [leaf.Example] : command.Subcommands.SelectMany(Examples);
    }
}
