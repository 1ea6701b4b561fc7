using System.Diagnostics.Metrics;
using System.Text.Json;
using Edge.Control.Intermittent;
using Edge.Control.Loops;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Recording;
using Edge.Service.Running;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Service.Tests.Sequences;

/// <summary>The real worker, with one or two of the demo's loops, through a seeded run of faults, restarts and retunings.</summary>
internal sealed class Sequence
{
    private static readonly ConfiguredLoop[] Demo = [.. EdgeConfiguration.Parse(EdgeConfiguration.BuiltIn).Loops.Where(loop => loop.Options.Output is not null)];
    private static readonly Histogram<double> CycleTime = new Meter("Sequences").CreateHistogram<double>("cycle");

    private readonly Random _random;
    private readonly JudgingPlc[] _plcs;
    private readonly World _world;
    private readonly TimeSpan _period;
    private readonly bool _overModbus;
    private ConfiguredLoop[] _loops;
    private bool _damaged;

    public Sequence(int seed, bool overModbus)
    {
        (_random, _overModbus) = (new Random(seed), overModbus);
        var (careful, period) = (_random.Next(2) == 0, TimeSpan.FromSeconds(_random.GetItems([0.2, 1, 10, 60], 1)[0]));
        var chosen = Demo.OrderBy(_ => _random.Next()).Take(_random.Next(4) == 0 ? 2 : 1);
        _loops = [.. chosen.Select((loop, i) => At(loop, i == 0 ? period : period * _random.Next(1, 3)))];
        _plcs = [.. _loops.Select(loop => new JudgingPlc(loop.Options, careful, _random))];
        (_world, _period) = (new World(_plcs, careful, _random), _plcs.Max(plc => plc.Period));
    }

    public IEnumerable<string> Loops => _loops.Select(loop => loop.Name);

    public int Takeovers => _plcs.Sum(plc => plc.Takeovers);

    public int Stalls => _world.Stalls;

    /// <returns>The first breach; null when there was none.</returns>
    public async Task<string> PlayAsync(string folder, JournalWriter journal)
    {
        var (state, blocked) = (Path.Combine(folder, "state"), Path.Combine(folder, "blocked"));
        File.WriteAllText(blocked, "");
        string lost = null;
        for (var restarts = _random.Next(3); restarts >= 0; restarts--)
        {
            // Under a file, nothing can be read or written.
            var (data, intact) = (_random.Next(6) == 0 ? blocked : folder, Tamper(state));
            var saved = _loops.Select(loop => File.Exists(Path.Combine(data, "state", $"loop-{loop.Name}.json"))).ToList();
            await using var states = new StateStore(data, new StateOptions(), new FakeTimeProvider(_world.GetUtcNow()));
            var started = _loops.Select(states.Start).ToList();
            lost ??= intact && !saved.SequenceEqual(started.Select(loop => loop.LastCycle is not null)) ? $"A sound state was not restored: {started[0].Warning}" : null;
            await RunAsync(started, new Archives(journal, states, new EventLog(journal, NullLogger.Instance), _world), last: restarts == 0);
            _world.Pass(restarts == 0 ? TimeSpan.Zero : _period * (8 * Math.Pow(_random.NextDouble(), 2)));
            _loops = _random.Next(2) == 0 ? _loops : [.. _loops.Select(Retuned)];
        }

        Remove(state);
        return _plcs.Select(plc => plc.Breach).Append(lost).FirstOrDefault(breach => breach is not null)
            ?? (Array.TrueForAll(_plcs, plc => plc.InRemote) ? null : "Edge did not come back by itself.");
    }

    private static void Remove(string folder)
    {
        if (Directory.Exists(folder))
        {
            Directory.Delete(folder, recursive: true);
        }
    }

    /// <summary>At any period a step is 2.5 % of the range, and a probe's fallback lasts a few cycles.</summary>
    private static ConfiguredLoop At(ConfiguredLoop loop, TimeSpan period)
    {
        var (options, output) = (loop.Options, loop.Options.Output);
        return loop with
        {
            Options = options with
            {
                SamplePeriod = period,
                Tuning = options.Tuning is IntermittentTuning ? ShortPhases(period) : options.Tuning,
                Output = output with { MaxChangePerMinute = 0.025 * (output.Max - output.Min) / period.TotalMinutes },
                Inputs = options.Inputs.ToDictionary(input => input.Key, input => input.Value with { FallbackFor = JudgingPlc.FallbackFor(period) }),
            },
        };
    }

    private static IntermittentTuning ShortPhases(TimeSpan period)
    {
        var least = TimeSpan.FromSeconds(Math.Max(1, 2 * period.TotalSeconds));
        return new IntermittentTuning { MinOn = least, MaxOn = 4 * least, MinOff = least, MaxOff = 2 * least };
    }

    private async Task RunAsync(List<StartedLoop> started, Archives archives, bool last)
    {
        using var stop = new CancellationTokenSource();
        var end = _world.Now + (_period * (5 + (25 * _random.NextDouble())));
        _world.At(end, () => _world.Calm = last);
        _world.At(last ? end + (24 * _period) + TimeSpan.FromSeconds(5) : end, stop.Cancel);
        _world.Link = _overModbus ? new MemoryModbus(_world) : new MemoryLink(_world);
        var link = _world.Link as IPlcLink ?? new OpcAdapter((MemoryLink)_world.Link);
        var worker = new PlcWorker("main", new PlcOptions(), link, started, archives, CycleTime);
        await worker.RunAsync(stop.Token);
        _world.HangUp();
    }

    /// <returns>Whether what is left of the saved state is sound.</returns>
    private bool Tamper(string state)
    {
        var (fate, files) = (_random.Next(6), Directory.Exists(state) ? Directory.GetFiles(state) : []);
        if (fate == 0)
        {
            Remove(state);
        }

        Array.ForEach(fate == 1 ? files : [], file => File.WriteAllText(file, "{\"version\":1,"));
        _damaged |= fate == 1;
        return !_damaged;
    }

    /// <summary>Another target, and a tenth more or less of each number that the type is tuned with.</summary>
    private ConfiguredLoop Retuned(ConfiguredLoop loop)
    {
        var before = loop.Options.Tuning ?? LoopTypes.Find(loop.Options.Type).CreateTuning();
        var tuning = JsonSerializer.Deserialize(JsonSerializer.SerializeToUtf8Bytes(before), before.GetType());
        foreach (var key in before.GetType().GetProperties().Where(key => key.CanWrite && key.PropertyType == typeof(double) && _random.Next(4) == 0))
        {
            key.SetValue(tuning, (double)key.GetValue(tuning) * (0.9 + (0.2 * _random.NextDouble())));
        }

        return loop with { Options = loop.Options with { Tuning = tuning, Target = loop.Options.Target * (0.5 + _random.NextDouble()) } };
    }
}
