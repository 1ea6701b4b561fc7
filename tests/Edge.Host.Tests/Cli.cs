using System.Text.Json;
using Edge.Host.Commands;

namespace Edge.Host.Tests;

/// <summary>One call of <c>edge</c>, made in this process.</summary>
internal sealed record Cli(int ExitCode, string Output, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Output).RootElement;

    public static async Task<Cli> Run(params string[] args)
    {
        using StringWriter output = new(), error = new();
        var exitCode = await CommandLine.RunAsync(args, TextWriter.Synchronized(output), TextWriter.Synchronized(error));
        return new Cli(exitCode, output.ToString(), error.ToString());
    }

    /// <summary>Runs a call that must succeed, with --json.</summary>
    public static async Task<JsonElement> Result(params string[] args)
    {
        var call = await Run([.. args, "--json"]);
        Assert.True(call.ExitCode == 0, $"Exit code {call.ExitCode}: {call.Error}");
        return call.Json;
    }
}
