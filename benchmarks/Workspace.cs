using System.Diagnostics;

namespace Edge.Benchmarks;

/// <summary>The checkout, scratch folders and child processes.</summary>
internal static class Workspace
{
    private static readonly Lazy<DirectoryInfo> Scratch = new(() => Directory.CreateTempSubdirectory("edge-benchmarks-"));

    public static string Checkout(string relativePath)
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Edge.sln")))
        {
            folder = folder.Parent ?? throw new InvalidOperationException("The benchmarks must run inside the checkout.");
        }

        return Path.Combine(folder.FullName, relativePath);
    }

    public static string NewFolder() => Scratch.Value.CreateSubdirectory(Guid.NewGuid().ToString("N")).FullName;

    public static void Clear() => Scratch.Value.Delete(recursive: true);

    public static Child Edge(params string[] args) => new("dotnet", [Path.Combine(AppContext.BaseDirectory, "edge.dll"), .. args]);

    /// <summary>This program again, with the runtime settings of <c>edge</c>.</summary>
    public static Child Self(params string[] args) =>
        new("dotnet", ["exec", "--runtimeconfig", Path.Combine(AppContext.BaseDirectory, "edge.runtimeconfig.json"), typeof(Workspace).Assembly.Location, .. args]);
}

/// <summary>A process whose CPU time and memory are read from outside.</summary>
internal sealed class Child : IDisposable
{
    private const string Reply = "REPLY ";

    private readonly Process _process;

    public Child(string program, params string[] args)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardInput = true, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["NODE_PATH"] = Workspace.Checkout(".peers/node/node_modules");
        _process = Process.Start(start)!;
        Errors = _process.StandardError.ReadToEndAsync();
    }

    public Task<string> Errors { get; }

    public bool HasExited => _process.HasExited;

    public TimeSpan Cpu => Fresh().TotalProcessorTime;

    public double ResidentMegabytes => Fresh().WorkingSet64 / 1e6;

    public double PeakMegabytes => Fresh().PeakWorkingSet64 / 1e6;

    public async Task<string> ReplyAsync()
    {
        while (await _process.StandardOutput.ReadLineAsync() is { } line)
        {
            if (line.StartsWith(Reply, StringComparison.Ordinal))
            {
                return line[Reply.Length..];
            }
        }

        throw new InvalidOperationException($"{_process.StartInfo.FileName} ended without a reply: {await Errors}");
    }

    public async Task<string> AskAsync()
    {
        await _process.StandardInput.WriteLineAsync();
        return await ReplyAsync();
    }

    public async Task EndAsync()
    {
        await _process.StandardOutput.ReadToEndAsync();
        await _process.WaitForExitAsync();
        if (_process.ExitCode != 0)
        {
            throw new InvalidOperationException(await Errors);
        }
    }

    public void Dispose()
    {
        _process.Kill(entireProcessTree: true);
        _process.WaitForExit();
        _process.Dispose();
    }

    private Process Fresh()
    {
        _process.Refresh();
        return _process;
    }
}
