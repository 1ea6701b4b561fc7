using System.CommandLine;
using System.CommandLine.Parsing;
using Edge.Host.Commands;
using Edge.Host.Records;
using Edge.Service;
using Edge.Studies.Assessing;

namespace Edge.Host.Assessing;

/// <summary>The part of <c>edge init</c> that takes an export. Construct it after the command has added its own flags.</summary>
internal sealed class DeskInit
{
    private readonly RecordArguments _file;
    private readonly Argument _export;
    private readonly Option[] _forPlc;
    private readonly Option[] _forReading;
    private readonly Option<string[]> _types;

    /// <param name="command">Gets the files, and the flags that say how to read them.</param>
    /// <param name="forPlc">Its flags that mean nothing at a desk.</param>
    /// <param name="types">Its --type.</param>
    public DeskInit(Command command, Option[] forPlc, Option<string[]> types)
    {
        var own = command.Options.Count;
        _file = new RecordArguments(command);
        (_export, _forPlc, _forReading, _types) = (command.Arguments[0], forPlc, [.. command.Options.Skip(own)], types);
        _export.Arity = ArgumentArity.ZeroOrOne;
    }

    /// <summary>Whether the call names an export.</summary>
    /// <exception cref="UsageException">It mixes flags of the two uses.</exception>
    public bool IsAsked(ParseResult call)
    {
        if (call.GetResult(_export) is not { Tokens: [var first, ..] })
        {
            return Given(call, _forReading).FirstOrDefault() is { } stray
                ? throw new UsageException($"{stray.Option.Name} says how to read an export. Name the FILE, or leave the flag out.")
                : false;
        }

        if (first.Value.StartsWith('-') && !File.Exists(first.Value))
        {
            throw new UsageException($"Unrecognized command or argument '{first.Value}'.");
        }

        if (Given(call, _forPlc).FirstOrDefault() is { } flag)
        {
            throw new UsageException($"{flag.Option.Name} does not go with a FILE: a configuration for an export has no server.");
        }

        return (call.GetValue(_types) ?? []).All(type => type.Equals("Aeration", StringComparison.OrdinalIgnoreCase))
            ? true
            : throw new UsageException("--type: from an export, edge init writes only an Aeration loop.");
    }

    public DeskTemplate Propose(ParseResult call, string configuration, Terminal terminal, CancellationToken stop)
    {
        var roles = new ColumnRoles(_file.Read(call, terminal, stop));
        var reading = Given(call, _forReading).SelectMany(flag => flag.Tokens.Count == 0
            ? [flag.Option.Name]
            : flag.Tokens.SelectMany(token => new[] { flag.Option.Name, token.Value }));
        return new DeskTemplate(roles, [.. _file.Paths(call), .. reading, "--config", configuration], call.GetValue<string>("--time-zone"));
    }

    private static IEnumerable<OptionResult> Given(ParseResult call, Option[] flags) =>
        flags.Select(call.GetResult).OfType<OptionResult>().Where(result => !result.Implicit);
}
