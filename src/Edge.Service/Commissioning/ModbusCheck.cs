using Edge.Control.Loops;
using Edge.Historian.Exports;
using Edge.Modbus;
using Edge.Modbus.Client;
using Edge.Modbus.Wire;
using Edge.Service.Configuration;
using Edge.Service.Links;

namespace Edge.Service.Commissioning;

/// <summary>Tries a Modbus device as the service would use it, and writes nothing to it.</summary>
internal sealed class ModbusCheck(EdgeConfiguration configuration, string name, TimeProvider time)
{
    private const int MostUnanswered = 5, TimedPolls = 3;

    private static readonly TimeSpan CounterPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan CounterGlance = TimeSpan.FromMilliseconds(100);

    private readonly PlcOptions _plc = configuration.Options.Plcs[name];
    private readonly ModbusClientOptions _options = PlcLinks.ModbusOptions(configuration, name);
    private readonly List<ConfiguredLoop> _loops = [.. configuration.Loops.Where(loop => loop.Options.Plc == name)];
    private readonly Dictionary<Register, Reply> _replies = [];
    private int _unanswered;

    public List<TagCheck> Tags { get; } = [];

    public List<string> Facts { get; } = [];

    public List<string> Problems { get; } = [];

    public List<string> Warnings { get; } = [];

    private string Title => $"PLC '{name}'";

    private string UnitAdvice => $"Check UnitId, which is {_plc.UnitId}: a PLC mostly answers as 1 or 255, "
        + "and a gateway needs the device's address on its serial line.";

    public async Task RunAsync(CancellationToken stop)
    {
        if (_plc.Running is null && _loops.Exists(loop => loop.Options.Mode == LoopMode.Active))
        {
            Warnings.Add($"{Title}: a loop is Active, but there is no Running counter. Modbus has no status and no time stamp, "
                + "so Edge would take a stopped PLC's last values for a quiet plant. "
                + "Set Running to a counter that its program increments.");
        }

        using var client = new ModbusClient(_options, time);
        try
        {
            await client.ConnectAsync(stop);
            var judges = Judges();
            await JudgeTagsAsync(client, judges, stop);
            Facts.Add($"Connected to unit {_plc.UnitId} at {_options.Endpoint}, with ByteOrder {_plc.ByteOrder} and no security.");
            CheckByteOrder(judges);
            CheckUnit(judges);
            await CheckLoadAsync(client, judges, stop);
            await CheckRunningAsync(client, stop);
        }
        catch (ModbusException error)
        {
            var advice = !error.IsSilence ? "" : _replies.Count == 0 ? $" {UnitAdvice}"
                : Facts.Count > 0 ? " It answers for single tags, so limit its requests with MaxNodesPerCall, or give it a Pause." : "";
            Problems.Add($"{Title}: {error.Message}{advice}");
        }
    }

    private List<RegisterJudge> Judges()
    {
        IEnumerable<RegisterJudge> Of(string owner, ControlLoop? loop, IEnumerable<LoopNode> nodes) =>
            nodes.Where(node => node.Node is not null)
                .Select(node => new RegisterJudge(loop, node, $"{owner}:{node.Entry}", _plc.ByteOrder));
        var ofLoops = _loops.SelectMany(loop => Of(loop.Name, loop.Create(), LoopNodes.Of(loop.Options)));
        return [.. Of(name, null, [_plc.RunningNode]), .. ofLoops];
    }

    private async Task JudgeTagsAsync(ModbusClient client, List<RegisterJudge> judges, CancellationToken stop)
    {
        foreach (var judge in judges)
        {
            var reply = await AskAsync(client, judge.Register, stop);
            List<(Register, Reply)> around = [];

            // A device that is silent for an address that it lacks would make each guess cost a time-out.
            foreach (var near in reply is not null && judge.IsDoubtful(reply) ? judge.Neighbours : [])
            {
                if (_unanswered == 0 && await AskAsync(client, near, stop) is { IsRefused: false } found)
                {
                    around.Add((near, found));
                }
            }

            Tags.Add(judge.Judge(reply, around));
        }

        Problems.AddRange(Tags.Where(tag => tag.Problem is not null).Select(tag => $"{tag.Key} ({tag.Node}): {tag.Problem}"));
        Warnings.AddRange(Tags.Where(tag => tag.Warning is not null).Select(tag => $"{tag.Key} ({tag.Node}): {tag.Warning}"));
    }

    /// <summary>Asks for one value alone, so that whatever comes is that tag's own.</summary>
    /// <returns>Null if the device left it unanswered.</returns>
    private async Task<Reply?> AskAsync(ModbusClient client, Register register, CancellationToken stop)
    {
        try
        {
            await client.ConnectAsync(stop);
            return _replies.GetValueOrDefault(register) ?? (_replies[register] = (await client.ReadAsync([register], stop))[0]);
        }
        catch (ModbusException error) when (error.IsSilence && _unanswered < (_replies.Count == 0 ? 1 : MostUnanswered))
        {
            _unanswered++;
            return null;
        }
    }

    /// <summary>One value can make sense by chance. The order in which most of them do is the device's.</summary>
    private void CheckByteOrder(List<RegisterJudge> judges)
    {
        var votes = Enum.GetValues<ByteOrder>().ToDictionary(
            order => order,
            order => judges.Count(judge => _replies.TryGetValue(judge.Register, out var reply) && judge.SpeaksFor(reply, order)));
        var (most, own) = (votes.Values.Max(), votes[_plc.ByteOrder]);
        if (most > own)
        {
            var best = string.Join(" or ", votes.Keys.Where(order => votes[order] == most));
            Problems.Add($"{Title}: its ByteOrder {_plc.ByteOrder} gives {Spell.Count(own, "plausible value")}, and {best} gives {most}. "
                + $"Set ByteOrder to {best}, and compare the values with the device's display. "
                + "If they differ, the addresses are off by one.");
        }
    }

    private void CheckUnit(List<RegisterJudge> judges)
    {
        var refusals = judges.Select(judge => _replies.GetValueOrDefault(judge.Register)?.Refusal).ToList();
        if (refusals.Count > 0 && refusals.TrueForAll(refusal => refusal is not (Refusal.None or Refusal.Busy)))
        {
            Problems.Add($"{Title}: it gives none of the tags. {UnitAdvice}");
        }
    }

    private async Task CheckLoadAsync(ModbusClient client, List<RegisterJudge> judges, CancellationToken stop)
    {
        var polled = judges.Where(judge => !judge.Use.IsWritten).Select(judge => judge.Register).Where(_replies.ContainsKey).ToList();
        if (polled.Count == 0)
        {
            return;
        }

        // The first poll finds where the device wants its requests split. The quickest of the rest is least disturbed by this computer.
        await client.ConnectAsync(stop);
        await client.ReadAsync(polled, stop);
        var (requests, each) = (0, TimeSpan.MaxValue);
        for (var poll = 0; poll < TimedPolls; poll++)
        {
            var (before, began) = (client.Requests, time.GetTimestamp());
            await client.ReadAsync(polled, stop);
            requests = (int)(client.Requests - before);
            each = TimeSpan.FromTicks(Math.Min(each.Ticks, time.GetElapsedTime(began).Ticks / requests));
        }

        var load = new LineLoad(_loops, _options, requests, each);
        Facts.AddRange([$"Intervals: the tags are read every {Spell.Duration(load.Interval)}.", load.Fact]);
        Warnings.AddRange(load.Warning is { } warning ? [$"{Title}: {warning}"] : []);
    }

    private async Task CheckRunningAsync(ModbusClient client, CancellationToken stop)
    {
        if (_plc.RunningNode.ModbusAddress is not { } counter
            || _replies.GetValueOrDefault(counter.Register) is not { IsRefused: false } first)
        {
            return;
        }

        var (patience, began) = (_plc.RunningTimeout ?? CounterPatience, time.GetTimestamp());
        while (counter.Read((await client.ReadAsync([counter.Register], stop))[0], _plc.ByteOrder) == counter.Read(first, _plc.ByteOrder))
        {
            if (time.GetElapsedTime(began) > patience)
            {
                Warnings.Add($"{Title}: its Running counter has not moved in {Spell.Duration(patience)}. "
                    + "If it stays so, Edge takes the PLC to be in STOP.");
                return;
            }

            await Task.Delay(CounterGlance, time, stop);
        }
    }
}
