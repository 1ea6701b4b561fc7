using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using System.Threading.Channels;

namespace Edge.Tests.Support;

public enum PeerKind { NodeOpcua, Asyncua }

/// <summary>A script of tests/peers. It takes one line of JSON at a time, and answers with a line of "REPLY " and JSON.</summary>
internal sealed class PeerProcess : IAsyncDisposable
{
    private const string Reply = "REPLY ";
    private readonly Process _process;
    private readonly Channel<string> _replies = Channel.CreateUnbounded<string>();
    private readonly ConcurrentQueue<string> _chatter = new();
    private readonly SemaphoreSlim _turn = new(1);

    /// <param name="role">"server" or "client".</param>
    public PeerProcess(PeerKind stack, string role, string argument)
        : this(stack == PeerKind.NodeOpcua
            ? new ProcessStartInfo(Outside.Program("node"), [Repository.File($"tests/peers/node-opcua-{role}.cjs"), argument]) { Environment = { ["NODE_PATH"] = Outside.NodeModules } }
            : new ProcessStartInfo(Outside.AsyncuaPython, [Repository.File($"tests/peers/asyncua-{role}.py"), argument]))
    {
    }

    public PeerProcess(ProcessStartInfo start)
    {
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        _process = Process.Start(start);
        _process.ErrorDataReceived += (_, line) => _chatter.Enqueue(line.Data);
        _process.OutputDataReceived += (_, line) => Hear(line.Data);
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public async Task<T> AskAsync<T>(object command)
    {
        await _turn.WaitAsync();
        try
        {
            await _process.StandardInput.WriteLineAsync(JsonSerializer.Serialize(command, JsonSerializerOptions.Web));
            return await ReplyAsync<T>();
        }
        finally
        {
            _turn.Release();
        }
    }

    public async Task<T> ReplyAsync<T>()
    {
        try
        {
            return JsonSerializer.Deserialize<T>(await _replies.Reader.ReadAsync().AsTask().WaitAsync(TimeSpan.FromMinutes(8)));
        }
        catch (Exception e) when (e is ChannelClosedException or TimeoutException)
        {
            throw new InvalidOperationException($"The peer did not reply. It said:\n{string.Join('\n', _chatter.TakeLast(40))}", e);
        }
    }

    public async ValueTask DisposeAsync()
    {
        _process.Kill(entireProcessTree: true);
        await _process.WaitForExitAsync();
        _process.Dispose();
        _turn.Dispose();
    }

    private void Hear(string line)
    {
        if (line is null)
        {
            _replies.Writer.TryComplete();
        }
        else if (line.StartsWith(Reply, StringComparison.Ordinal))
        {
            _replies.Writer.TryWrite(line[Reply.Length..]);
        }
        else
        {
            _chatter.Enqueue(line);
        }
    }
}
