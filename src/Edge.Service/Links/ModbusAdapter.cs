using Edge.Control.Signals;
using Edge.Modbus;
using Edge.Modbus.Client;
using Edge.Modbus.Wire;
using Edge.Opc;
using Microsoft.Extensions.Logging;

namespace Edge.Service.Links;

/// <summary>A Modbus TCP device as a worker's link. Modbus has no subscriptions, so the feed is polled.</summary>
internal sealed class ModbusAdapter(ModbusClientOptions options, ByteOrder order, TimeProvider time, ILogger log) : IPlcLink
{
    // "EDGE". Any device may have registers where the simulator has its clock, and Edge must not acknowledge into them.
    private const uint SimulatorMark = 0x45444745;

    private static readonly ModbusAddress Mark = ModbusAddress.Parse("input:65000:uint32");
    private static readonly TimeSpan FastestPoll = TimeSpan.FromMilliseconds(5);
    private static readonly TimeSpan FirstRetry = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan SlowestRetry = TimeSpan.FromSeconds(3);

    private readonly ModbusClient _client = new(options, time);
    private ModbusAddress[] _tags = [];
    private PolledFeed _feed = new(0);

    // A link that watches nothing polls all the same, which is how it stays connected.
    private TimeSpan _interval = TimeSpan.FromSeconds(1);
    private HashSet<Register> _unusable = [];
    private volatile string? _problem;

    public LinkHealth Status => new(_feed.IsLive, _client.Connections)
    {
        Problem = _problem,
        Remedy = "Check the network, the device and its UnitId. Edge keeps trying.",
    };

    public ClockTags SimulatorClock { get; } = new(
        ModbusAddress.Parse("input:65002:float64"),
        ModbusAddress.Parse("input:65006:float64"),
        ModbusAddress.Parse("holding:65000:float64"));

    /// <summary>Why a tag gives no reading; null if it gives one.</summary>
    public static string? Flaw(ModbusAddress tag, Reply reply, ByteOrder order) =>
        reply.IsRefused ? reply.Refusal.Explain()
        : tag.Read(reply, order).Good ? null
        : "it holds a subnormal float, as when the ByteOrder or the address is wrong";

    public ITagFeed Watch(IReadOnlyList<TagAddress> tags, TimeSpan interval)
    {
        _tags = [.. tags.Cast<ModbusAddress>()];
        _interval = interval > FastestPoll ? interval : FastestPoll;
        return _feed = new PolledFeed(_tags.Length);
    }

    public async Task RunAsync(CancellationToken stop)
    {
        var retry = FirstRetry;
        while (!stop.IsCancellationRequested)
        {
            var began = time.GetTimestamp();
            var live = await PollAsync(stop);

            // A device that is slower than the interval still gets a rest.
            var rest = TimeSpan.FromTicks(Math.Max((_interval - time.GetElapsedTime(began)).Ticks, _interval.Ticks / 4));
            await Task.Delay(live ? rest : retry, time, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            retry = live ? FirstRetry : TimeSpan.FromTicks(Math.Min(2 * retry.Ticks, SlowestRetry.Ticks));
        }

        _client.Dispose();
        _feed.Lose();
    }

    /// <summary>Connects if need be, and brings the feed up to date.</summary>
    /// <returns>Whether the device gave values.</returns>
    public async Task<bool> PollAsync(CancellationToken stop)
    {
        try
        {
            await _client.ConnectAsync(stop);
            var began = time.GetTimestamp();
            Publish(await ReadWatchedAsync(stop), lag: _interval + time.GetElapsedTime(began));
            return true;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return false;
        }
        catch (Exception error)
        {
            // Also for a defect of our own: polling that had ended unseen would leave old values that look good.
            Lose(error.Message);
            return false;
        }
    }

    public async Task<Reading[]> ReadAsync(IReadOnlyList<TagAddress> tags)
    {
        try
        {
            ModbusAddress[] addresses = [.. tags.Cast<ModbusAddress>()];
            return Readings(addresses, await AskAsync(addresses, CancellationToken.None));
        }
        catch (ModbusException error)
        {
            Lose(_feed.IsLive ? error.Message : _problem ?? error.Message);
            throw new LinkException(error);
        }
    }

    public async Task<WriteResult[]> WriteAsync(IReadOnlyList<PlcWrite> writes, CancellationToken stop)
    {
        var fitted = writes.Select(Fit).ToList();
        var outcomes = new Queue<string?>(await _client.WriteAsync([.. fitted.OfType<RegisterWrite>()], stop));
        return [.. fitted.Select(write => new WriteResult(write is null ? "its type cannot hold the value" : outcomes.Dequeue()))];
    }

    public Task<double[]> LargestCountsAsync(IReadOnlyList<TagAddress> tags) =>
        Task.FromResult<double[]>([.. tags.Cast<ModbusAddress>().Select(tag => OpcAdapter.LargestCount(tag.DataType))]);

    public ValueTask DisposeAsync()
    {
        _client.Dispose();
        return ValueTask.CompletedTask;
    }

    private RegisterWrite? Fit(PlcWrite write)
    {
        var tag = (ModbusAddress)write.Address;
        var value = tag.DataType.Blank();
        return write.IsBlank || tag.DataType.TryFit(write.Value, write.Min, write.Max, out value)
            ? new(tag.Register, RegisterCodec.Encode(tag.Register.Type, order, value), write.Deadline)
            : null;
    }

    private Task<Reply[]> AskAsync(ModbusAddress[] tags, CancellationToken stop) =>
        _client.ReadAsync(Array.ConvertAll(tags, tag => tag.Register), stop);

    private Reading[] Readings(ModbusAddress[] tags, Reply[] replies) => [.. tags.Zip(replies, (tag, reply) => tag.Read(reply, order))];

    private async Task<Reply[]> ReadWatchedAsync(CancellationToken stop)
    {
        var clock = Array.IndexOf(_tags, SimulatorClock.Time);
        if (clock < 0)
        {
            return await AskAsync(_tags, stop);
        }

        // The time is read first, so that no value is older than the time that comes with it.
        var first = await AskAsync([Mark, _tags[clock]], stop);
        if (Mark.Read(first[0], order).Value != SimulatorMark)
        {
            throw new ModbusException(
                $"SimulatorClock is set, but {options.Endpoint} is not Edge's simulator with this ByteOrder and UnitId.");
        }

        var replies = await AskAsync(_tags, stop);
        replies[clock] = first[1];
        return replies;
    }

    private void Publish(Reply[] replies, TimeSpan lag)
    {
        if (replies.Length > 0 && Array.TrueForAll(replies, reply => reply.Refusal.ConcernsDevice()))
        {
            throw new ModbusException($"Unit {options.Unit} at {options.Endpoint} gives no values: {replies[0].Refusal.Explain()}.");
        }

        if (!_feed.IsLive)
        {
            log.LogInformation("Connected to unit {Unit} at {Endpoint}, with no security.", options.Unit, options.Endpoint);
        }

        var readings = Readings(_tags, replies);
        WarnOfNewFlaws(replies, readings);
        _problem = null;
        _feed.Publish(readings, lag);
    }

    private void WarnOfNewFlaws(Reply[] replies, Reading[] readings)
    {
        HashSet<Register> unusable = [];
        for (var i = 0; i < _tags.Length; i++)
        {
            if (!readings[i].Good && unusable.Add(_tags[i].Register) && !_unusable.Contains(_tags[i].Register))
            {
                log.LogWarning("{Register} is unusable: {Flaw}.", _tags[i].Register, Flaw(_tags[i], replies[i], order));
            }
        }

        _unusable = unusable;
    }

    private void Lose(string problem)
    {
        if (problem != _problem)
        {
            log.LogWarning("{Problem}", problem);
        }

        _problem = problem;
        _feed.Lose();
    }
}
