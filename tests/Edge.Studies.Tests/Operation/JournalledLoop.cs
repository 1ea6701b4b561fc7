using System.Text.Json;
using System.Text.Json.Nodes;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Service.Configuration;
using Edge.Service.Recording;
using Edge.Studies.Operation;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Studies.Tests.Operation;

/// <summary>
/// A real loop, journal and state store, on a made-up lane whose figures are known: 1000 m³/h, an outlet of 2 mg N/L and 2000 Nm³/h
/// at the mean load; with Edge in control, 0.5 mg N/L more and a tenth less air.
/// </summary>
internal sealed class JournalledLoop : IDisposable
{
    public static readonly DateTimeOffset Start = new(2026, 3, 2, 9, 0, 0, TimeSpan.Zero);

    private static readonly TimeSpan Period = TimeSpan.FromMinutes(15);

    private readonly ScratchFolder _folder = new();
    private readonly Random _random = new(1);
    private bool _permit = true;

    public JsonObject Json { get; } = JsonNode.Parse("""
        {
          "Type": "Aeration", "Mode": "Active", "SamplePeriod": "00:15:00", "Target": 2.5,
          "Inputs": { "AmmoniumOut": {}, "AmmoniumIn": {}, "WaterFlow": { "Unit": "m3/h" }, "AirFlow": { "Unit": "Nm3/h" } },
          "Output": { "Min": 0.5, "Max": 3 }, "Handshake": { "Request": "i=1" }, "Trial": { "Days": 24 }
        }
        """).AsObject();

    /// <summary>A run under another name is another loop of the same journal.</summary>
    public string Name { get; set; } = "lane";

    public string Folder => _folder.Path;

    public DateTimeOffset Now { get; set; } = Start;

    /// <summary>When the permit last changed.</summary>
    public DateTimeOffset Changed { get; private set; } = Start;

    /// <summary>What the PLC makes of the request.</summary>
    public Func<bool, bool> Permit { get; set; } = request => request;

    /// <summary>The air with Edge in control, over that without.</summary>
    public Func<double> Ratio { get; set; } = () => 0.9;

    public double OutletUnderEdge { get; set; } = 2.5;

    /// <summary>The outlet's daily swing as a share of its mean, which it passes at noon.</summary>
    public double Swing { get; set; }

    /// <summary>This lane's outlet ignores the air, so the guard may come to doubt its probe, and the figures are then no longer round.</summary>
    public bool Guarded { get; set; }

    /// <summary>Changes a cycle's readings last of all.</summary>
    public Action<LoopReadings> Spoil { get; set; }

    /// <summary>A start of the service, so many days, and its stop.</summary>
    public async Task RunAsync(double days)
    {
        await using var journal = new JournalWriter(Folder, new JournalOptions(), NullLogger.Instance, TimeProvider.System);
        await using var states = new StateStore(Folder, new StateOptions(), TimeProvider.System);
        var configured = EdgeConfiguration.Parse($$"""{ "Edge": { "Loops": { "{{Name}}": {{Json}} } } }""").Loops.Single();
        var started = states.Start(configured with { Options = configured.Options with { Unguarded = !Guarded } });
        var (loop, recorder) = (started.Loop, new LoopRecorder(started, new Archives(journal, states, new EventLog(journal, NullLogger.Instance), TimeProvider.System), 0));
        recorder.Begin(Now);
        for (var end = Now.AddDays(days); Now < end; Now += Period)
        {
            // This PLC sees the request of the same cycle, so that the figures come out round.
            loop.Time = Now;
            Sense(loop, loop.Trial?.Schedule is { } schedule && schedule.BlockAt(Now) is var block ? block is null || schedule.IsEdges(block.Value) : null);
            loop.Run(Period);
            recorder.Record(Now, Period, true, true);
        }

        recorder.Save();
    }

    public LoopReport Report(ReportRequest request = null) => new(new JournalReader(Folder), request ?? new(Name), CancellationToken.None);

    public JsonElement Answer(ReportRequest request = null) => JsonSerializer.SerializeToElement(Report(request).ToJson(), Answers.JsonFormat);

    /// <summary>The CSV of edge export.</summary>
    public NumberTable Export()
    {
        var journal = new JournalReader(Folder);
        var columns = new RecordColumns(journal.Layouts(Name));
        using var csv = new CsvOutput(_folder.File("export.csv"), columns.Names);
        foreach (var record in journal.Records(Name))
        {
            columns.Write(csv, record);
        }

        csv.Commit();
        return new NumberTable(_folder.File("export.csv"));
    }

    public void Dispose() => _folder.Dispose();

    private void Sense(ControlLoop loop, bool? request)
    {
        var permit = Permit(request ?? true);
        (Changed, _permit) = (permit == _permit ? Changed : Now, permit);
        var load = 1 + (0.2 * Math.Sin((Now - Start).TotalDays));
        var outlet = (permit ? OutletUnderEdge : 2) * (1 + (Swing * Math.Sin(Now.TimeOfDay.TotalDays * Math.Tau)));
        (Role, double)[] probes = [(Role.WaterFlow, 1000), (Role.AmmoniumIn, 30 * load), (Role.AmmoniumOut, outlet), (Role.AirFlow, 2000 * load * (permit ? Ratio() : 1))];
        foreach (var (role, value) in probes)
        {
            if (loop.Inputs.FirstOrDefault(input => input.Role == role) is { } probe)
            {
                loop.Readings[role] = new Reading(value * (1 + (0.02 * (_random.NextDouble() - 0.5))) / probe.Factor);
            }
        }

        (loop.Readings.Permit, loop.Readings.Applied[0]) = (Reading.Of(permit), new Reading(loop.WritesSetpoint ? loop.Outputs[0].Setpoint : 2));
        Spoil?.Invoke(loop.Readings);
    }
}
