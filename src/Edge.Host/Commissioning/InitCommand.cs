using System.CommandLine;
using Edge.Control.Laws;
using Edge.Control.Loops;
using Edge.Host.Assessing;
using Edge.Host.Commands;
using Edge.Host.Records;
using Edge.Modbus;
using Edge.Modbus.Client;
using Edge.Opc;
using Edge.Opc.Security;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Service.Recording;

namespace Edge.Host.Commissioning;

internal sealed class InitCommand : EdgeCommand
{
    private readonly ConfigOption _config = new("The file to write, by default appsettings.json. An existing one is never overwritten.");
    private readonly Option<string[]> _types = new("--type") { HelpName = "TYPE,TYPE", Description = "The loop types, by default Aeration and Methanol. Also: Biomass, Intermittent, Nitrifier." };
    private readonly Option<string> _endpoint = new("--endpoint") { HelpName = "URL", Description = "The PLC, as opc.tcp://HOST:4840 or modbus://HOST:502. Edge contacts it, and fetches any certificate." };
    private readonly Option<SecurityPolicy> _security = new("--security") { Description = "The security policy.", DefaultValueFactory = _ => SecurityPolicy.Basic256Sha256 };
    private readonly Option<string> _user = new("--user") { HelpName = "NAME", Description = "The login. Leave it out for an anonymous one." };
    private readonly Option<bool> _schemaOnly = new("--schema-only") { Description = $"Write only {ConfigurationSchema.FileName}, as after an upgrade." };
    private readonly DeskInit _desk;

    public InitCommand()
        : base("init", "Write an annotated configuration, and its schema for editors. With an export as FILE, write one for edge assess.", "edge init --config plant.json --type Aeration --endpoint opc.tcp://127.0.0.1:4840")
    {
        Array.ForEach<Option>([_config, _types, _endpoint, _security, _user, _schemaOnly], Add);
        _desk = new DeskInit(this, forPlc: [_endpoint, _security, _user, _schemaOnly], _types);
    }

    protected override async Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var (file, endpoint) = (call.GetValue(_config) ?? EdgeConfiguration.DefaultFile, call.GetValue(_endpoint));
        OutputFile.Check(file);
        var schema = Path.Combine(Path.GetDirectoryName(file) ?? "", ConfigurationSchema.FileName);
        var atDesk = _desk.IsAsked(call);
        if (call.GetValue(_schemaOnly))
        {
            Write(schema, ConfigurationSchema.Text(), terminal);
            terminal.Result(new { schema });
            return 0;
        }

        var names = call.GetValue(_types) is { Length: > 0 } given ? given.SelectMany(list => RecordArguments.List(list)!) : ["Aeration", "Methanol"];
        var types = names.Select(name => LoopTypes.Find(name) ?? throw new UsageException($"--type: '{name}' is no loop type. {Suggestion.For(name, LoopTypes.All.Select(type => type.Name))}")).Distinct().ToList();
        CheckEndpoint(call, endpoint);
        if (File.Exists(file))
        {
            throw new UsageException($"{file} exists, and is left as it is. Name another file with --config.");
        }

        if (atDesk)
        {
            var proposal = _desk.Propose(call, file, terminal, stop);
            Write(file, proposal.Text, terminal);
            Write(schema, ConfigurationSchema.Text(), terminal);
            proposal.Print(terminal.Text);
            terminal.Result(new { file, schema, proposal.Columns, proposal.ToFillIn, proposal.Next });
            return 0;
        }

        if (ModbusEndpoint.IsMeant(endpoint))
        {
            Write(file, ConfigurationTemplate.ForModbus(types, endpoint!), terminal);
            Write(schema, ConfigurationSchema.Text(), terminal);
            terminal.Text.WriteLine("Security is None, since Modbus has none: whoever can reach the device can read and write it.");
            terminal.Text.WriteLine(await GreetAsync(ModbusEndpoint.Parse(endpoint), stop));
            terminal.Text.WriteLine($"Next: fill in the registers from the device's list, and run edge check --config {file}.");
            terminal.Text.WriteLine($"To look for a value: edge browse main --config {file} --registers holding:0-39");
            terminal.Result(new { file, schema, certificate = (string?)null });
            return 0;
        }

        string Template(IEnumerable<LoopType> loops) => ConfigurationTemplate.For(loops, endpoint ?? "opc.tcp://127.0.0.1:4840", call.GetValue(_security), call.GetValue(_user));
        var withoutLoops = EdgeConfiguration.Parse(Template([]), file, environment: EdgeConfiguration.EnvironmentVariables());
        Write(file, Template(types), terminal);
        Write(schema, ConfigurationSchema.Text(), terminal);
        var own = withoutLoops.OpenCertificates(TimeProvider.System).Own;
        terminal.Text.WriteLine($"The PLC must trust Edge's certificate, with thumbprint {own.Thumbprint}:{Environment.NewLine}  {own.File}");
        if (endpoint is not null)
        {
            terminal.Text.WriteLine(await GreetAsync(withoutLoops, stop));
        }

        terminal.Text.WriteLine($"Next: edge browse main --config {file}, paste the node ids into the file, {(types.Exists(type => type.HasZones) ? "fill in Tanks from the lane's drawings, " : "")}and edge check --config {file}.");
        terminal.Result(new { file, schema, certificate = own.File });
        return 0;
    }

    private void CheckEndpoint(ParseResult call, string? endpoint)
    {
        var isModbus = ModbusEndpoint.IsMeant(endpoint);
        if (endpoint is not null && !(isModbus ? ModbusEndpoint.TryParse(endpoint, out _, out var problem) : EndpointUrl.TryParse(endpoint, out _, out problem)))
        {
            throw new UsageException($"--endpoint: {problem}");
        }

        var secured = call.GetResult(_security) is { Implicit: false } && call.GetValue(_security) != SecurityPolicy.None;
        if (isModbus && (secured || call.GetValue(_user) is not null))
        {
            throw new UsageException($"{(secured ? "--security" : "--user")}: Modbus has no security and no login. Leave it out.");
        }
    }

    private static void Write(string path, string text, Terminal terminal)
    {
        using var output = new OutputFile(path);
        output.Text.Write(text);
        output.Commit();
        terminal.Text.WriteLine($"Wrote {path}.");
    }

    private static async Task<string> GreetAsync(ModbusEndpoint endpoint, CancellationToken stop)
    {
        try
        {
            using var client = new ModbusClient(new(endpoint), TimeProvider.System);
            await client.ConnectAsync(stop);
            return $"Connected to {endpoint}.";
        }
        catch (ModbusException error)
        {
            return error.Message;
        }
    }

    private static async Task<string> GreetAsync(EdgeConfiguration configuration, CancellationToken stop)
    {
        try
        {
            await using var link = await PlcConnection.OpenAsync(configuration, configuration.Options.Plcs["main"], stop);
            return $"Connected to '{link.Status.ServerName}'.";
        }
        catch (FailureException error)
        {
            return error.Message;
        }
    }
}
