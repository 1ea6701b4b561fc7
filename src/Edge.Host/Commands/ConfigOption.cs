using System.CommandLine;
using Edge.Service;
using Edge.Service.Configuration;

namespace Edge.Host.Commands;

/// <summary>--config FILE.</summary>
internal sealed class ConfigOption : Option<string>
{
    public ConfigOption(string description = "The configuration. It replaces appsettings.json entirely.")
        : base("--config") => (HelpName, Description) = ("FILE", description);

    public EdgeConfiguration Load(ParseResult call, bool connects = false) => EdgeConfiguration.Load(call.GetValue(this), connects);

    /// <summary>The loop that --loop names, or the only one.</summary>
    public static ConfiguredLoop Loop(EdgeConfiguration configuration, string? name) =>
        name is not null ? configuration.Loop(name)
        : configuration.Loops is [var only] ? only
        : throw new UsageException($"--loop is missing. {Suggestion.For("", configuration.Loops.Select(loop => loop.Name))}");
}
