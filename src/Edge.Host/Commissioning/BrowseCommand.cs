using System.CommandLine;
using Edge.Historian.Exports;
using Edge.Host.Commands;
using Edge.Opc;
using Edge.Opc.Security;
using Edge.Service;
using Edge.Service.Commissioning;
using Edge.Service.Configuration;

namespace Edge.Host.Commissioning;

internal sealed class BrowseCommand : EdgeCommand
{
    private const string PasswordVariable = "EDGE_PASSWORD";
    private const int MostNodes = 50_000, PartsInTree = 32, PartsOfNode = 10_000;

    private readonly Argument<string> _url = new("URL") { Description = "The server, such as opc.tcp://127.0.0.1:4840 or modbus://127.0.0.1:502, or its name under Plcs." };
    private readonly ConfigOption _config = new("Gives the certificates, and the security and login of a PLC that it names.");
    private readonly Option<string> _filter = new("--filter") { HelpName = "TEXT", Description = "Show only tags with this in their path, node id or description." };
    private readonly Option<string> _node = new("--node") { HelpName = "ID", Description = "Start below this node. For an array or a structure, list all that it holds." };
    private readonly Option<int> _depth = new("--depth") { HelpName = "N", Description = "How many levels to show.", DefaultValueFactory = _ => 12 };
    private readonly Option<SecurityPolicy?> _security = new("--security") { Description = "The policy, in place of the configuration's or of Basic256Sha256." };
    private readonly Option<SecurityMode?> _mode = new("--security-mode") { HelpName = "Sign|SignAndEncrypt", Description = "In place of the configuration's or of SignAndEncrypt." };
    private readonly Option<string> _user = new("--user") { HelpName = "NAME", Description = $"Log in, with the password in the variable {PasswordVariable}." };
    private readonly RegisterBrowser _modbus = new();

    public BrowseCommand()
        : base("browse", "Show a server's tags or a Modbus device's registers, ready to paste. It only reads.", "edge browse opc.tcp://127.0.0.1:4840 --filter nitrite")
    {
        Add(_url);
        Array.ForEach<Option>([_config, _filter, _node, _depth, _security, _mode, _user, .. _modbus.Flags], Add);
    }

    protected override async Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var configuration = _config.Load(call);
        if (RegisterBrowser.Plc(call.GetRequiredValue(_url), configuration) is { } device)
        {
            Option[] secured = call.GetValue(_security) == SecurityPolicy.None ? [] : [_security];
            RefuseFlags(call, [_filter, _node, _depth, _mode, _user, .. secured], "OPC UA. For Modbus, use --registers and --find");
            return await _modbus.RunAsync(call, device, terminal, stop);
        }

        RefuseFlags(call, _modbus.Flags, "Modbus, whose address begins with modbus://");
        var root = call.GetValue(_node) is not { } id ? NodeAddress.Objects : NodeAddress.TryParse(id, out var node, out var problem) ? node : throw new UsageException($"--node: {problem}");
        var depth = call.GetValue(_depth) is >= 1 and <= 100 and var levels ? levels : throw new UsageException("--depth must be from 1 to 100.");
        await using var link = await PlcConnection.OpenAsync(configuration, Plc(call, configuration), stop);
        var tree = new TagTree(link, depth, MostNodes, root.Equals(NodeAddress.Objects) ? PartsInTree : PartsOfNode, warning => terminal.Error.WriteLine($"Warning: {Printable.Text(warning)}"));
        List<TreeNode> nodes;
        try
        {
            nodes = await tree.WalkAsync(root, stop);
        }
        catch (OpcException error)
        {
            throw new FailureException(error.Message);
        }

        nodes = call.GetValue(_filter) is { } text ? TagTree.Filter(nodes, text) : nodes;
        Print(terminal.Text, nodes);
        if (tree.IsCutShort)
        {
            terminal.Error.WriteLine($"Warning: only the first {MostNodes:N0} nodes were looked at. Narrow it with --node or --depth.");
        }

        terminal.Result(new { nodes, complete = !tree.IsCutShort });
        return 0;
    }

    private static void RefuseFlags(ParseResult call, Option[] flags, string protocol)
    {
        if (Array.Find(flags, flag => call.GetResult(flag) is { Implicit: false }) is { } given)
        {
            throw new UsageException($"{given.Name} is only for {protocol}.");
        }
    }

    /// <summary>For between quotes in JSON. A Siemens name has quotes of its own, and a space at the end or a control character would be lost.</summary>
    private static string ForJson(string text) => string.Concat(text.Select((letter, i) =>
        letter is '\\' or '"' ? $"\\{letter}" : char.IsControl(letter) || (char.IsWhiteSpace(letter) && (letter != ' ' || i == text.Length - 1)) ? $"\\u{(int)letter:x4}" : $"{letter}"));

    private static IEnumerable<string[]> Rows(TreeNode node)
    {
        static string Short(string value) => value.Length > 24 ? $"{value[..23]}…" : value;
        var (indent, id) = (new string(' ', 2 * node.Depth), ForJson(node.Node));
        yield return [indent + node.Name, node.Type ?? "", Short(node.Value ?? ""), node.Unit ?? "", node.Access ?? "", id];
        foreach (var part in node.Parts)
        {
            var keys = $"{(part.Index is null ? "" : $", \"Index\": {part.Index}")}{(part.Field is null ? "" : $", \"Field\": \"{ForJson(part.Field)}\"")}";
            yield return [$"{indent}  {part.Name}", part.Type, Short(part.Value), "", "", $"\"Node\": \"{id}\"{keys}"];
        }

        if (node.HasMoreParts)
        {
            yield return [$"{indent}  …", "", "", "", "", "(there are more: give its id to --node)"];
        }
    }

    private static void Print(TextWriter text, List<TreeNode> nodes)
    {
        TextColumns.Write(text, [["Name", "Type", "Value", "Unit", "Access", "Node"], .. nodes.SelectMany(Rows)]);
        text.WriteLine($"{Spell.Count(nodes.Count(node => node.Type is not null), "tag")}.");
    }

    private PlcOptions Plc(ParseResult call, EdgeConfiguration configuration)
    {
        var (given, plcs) = (call.GetRequiredValue(_url), configuration.Options.Plcs);
        var plc = plcs.FirstOrDefault(named => named.Key.Equals(given, StringComparison.OrdinalIgnoreCase)).Value
            ?? (EndpointUrl.TryParse(given, out var url, out var problem)
                ? plcs.Values.FirstOrDefault(known => known.Servers.Any(server => EndpointUrl.TryParse(server, out var same, out _) && same == url)) ?? new PlcOptions()
                : throw new UsageException(problem));
        (plc.Endpoint, plc.Standby) = EndpointUrl.TryParse(given, out _, out _) ? (given, null) : (plc.Endpoint, plc.Standby);
        (plc.Security, plc.SecurityMode) = (call.GetValue(_security) ?? plc.Security, call.GetValue(_mode) ?? plc.SecurityMode);
        if (!Enum.IsDefined(plc.Security) || (plc.Security != SecurityPolicy.None && plc.SecurityMode is not (SecurityMode.Sign or SecurityMode.SignAndEncrypt)))
        {
            throw new UsageException($"--security takes {string.Join(", ", Enum.GetNames<SecurityPolicy>())}, and --security-mode Sign or SignAndEncrypt.");
        }

        if (call.GetValue(_user) is { } user)
        {
            (plc.UserName, plc.Password) = (user, Environment.GetEnvironmentVariable(PasswordVariable) ?? throw new UsageException($"--user needs the password in the variable {PasswordVariable}."));
        }

        return plc;
    }
}
