using System.CommandLine;
using Edge.Historian.Exports;
using Edge.Host.Commands;
using Edge.Host.Simulation;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Service.Dashboard;
using Edge.Service.Running;
using Edge.Simulator.Serving;
using Edge.Studies.Trials;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace Edge.Host.Demo;

internal sealed class DemoCommand : EdgeCommand
{
    // Three days in two minutes. The plan takes charge on the second.
    private readonly SimulateFlags _plant = new(new SimulatorOptions { Speed = 2160, Duration = TimeSpan.FromDays(3), DataDirectory = Path.Combine("data", "demo") });
    private readonly ConfigOption _config = new("Your own loops in place of the built-in ones. Whatever PLCs it names, they talk to the simulator.");
    private readonly Option<bool> _noDashboard = new("--no-dashboard") { Description = "Serve no page." };
    private readonly Option<bool> _influx = new("--influx") { Description = "Send the simulated records to the InfluxDB that --config names." };
    private readonly Option<bool> _trial = new("--trial") { Description = $"Play a trial on each loop, and end on its report. By default it takes {DemoTrial.Length.Days} days, at full speed." };

    public DemoCommand()
        : base("demo", "Run the simulator and the service together, over opc.tcp on loopback.", "edge demo --days 2 --speed max --no-dashboard")
    {
        _plant.AddPlantTo(this);
        Add(_config);
        Add(_noDashboard);
        Add(_influx);
        Add(_trial);
    }

    protected override async Task<int> RunAsync(ParseResult call, Terminal terminal, CancellationToken stop)
    {
        var options = _plant.Read(call, TimeProvider.System);
        var configuration = call.GetValue(_config) is null ? EdgeConfiguration.LoadBuiltIn() : _config.Load(call, connects: true);
        if (call.GetValue(_trial))
        {
            options = options with { Speed = call.GetValue<string>("--speed") is null ? 0 : options.Speed, Duration = call.GetValue<string>("--days") is null ? DemoTrial.Length : options.Duration };
            DemoTrial.Arrange(configuration, options.Duration!.Value);
        }

        // At its own pace the demo waits for Edge, or a tenth of a second's hitch of the computer would trip the PLC's watchdogs.
        var speed = options.Speed;
        options = call.GetValue<string>("--speed") is null ? options with { Speed = 0, TopSpeed = speed } : options;
        configuration.Options.DataDirectory = Path.GetFullPath(options.DataDirectory);
        configuration.Options.Dashboard.Enabled &= !call.GetValue(_noDashboard);
        if (configuration is { File: not null, Options.Influx: not null } && !call.GetValue(_influx))
        {
            // A plant's own configuration names the plant's own history.
            configuration.Options.Influx = null;
            terminal.Error.WriteLine("Nothing is sent to the configuration's InfluxDB, since the data are simulated. Add --influx to send them.");
        }

        if (DemoDirectory.Prepare(options.DataDirectory) is { } earlier)
        {
            terminal.Error.WriteLine($"The previous demo's journal is now in {earlier}.");
        }

        // The live view shows the events itself, and a log line would tear it.
        var redraws = LiveView.CanRedraw(terminal.Text);
        await using var demo = await DemoRun.StartAsync(
            configuration, options, builder => builder.Configuration["Logging:LogLevel:Default"] = $"{(redraws ? LogLevel.None : LogLevel.Warning)}");
        var (service, duration) = (demo.Host.Service, options.Duration!.Value);
        var pace = speed == 0 ? "as fast as it will go" : $"at {speed} times real time, which takes {Spell.Duration(duration / speed)}";
        terminal.Text.WriteLine($"Simulating {Spell.Duration(duration)} of a plant {pace}. Ctrl-C ends it early.");
        terminal.Text.WriteLine($"Edge controls it through {configuration.Options.Plcs.Values.First().Endpoint} ({configuration.Options.Plcs.Values.First().Security}).");
        if (demo.Host.DashboardAddress is { } address)
        {
            terminal.Text.WriteLine($"Dashboard, with buttons that inject faults: {address}");
        }

        if (configuration.Options.Influx is { } history)
        {
            terminal.Text.WriteLine($"The simulated records go to InfluxDB at {history.Url}, bucket {history.Bucket}.");
        }

        // A trial makes its own comparison, and a script has no use for one.
        var twin = call.GetValue(_trial) || terminal.Json ? null : AddTwin(demo, options);
        var view = new LiveView(service, options.Plant.Start, duration, TimeProvider.System);
        var running = demo.RunAsync(stop);
        await (redraws ? view.RedrawUntilAsync(running) : view.PrintUntilAsync(running, terminal.Text));
        await running;
        await (service.Journal.Health.Problem is { } problem ? throw new FailureException(problem) : service.Journal.FlushAsync(CancellationToken.None));
        var summary = new DemoSummary(service, options.DataDirectory, options.Plant.Start, terminal.Text);
        summary.Write(twin);
        DemoTrial.Report(configuration, terminal.Text);
        if (twin is not null)
        {
            summary.SuggestNext();
        }

        // The next demo starts a new journal, so what is not sent now never will be.
        if (service.Influx is { } influx && !stop.IsCancellationRequested && !await influx.DrainAsync(stop))
        {
            terminal.Error.WriteLine($"Warning: not all records have reached InfluxDB. {influx.Health.Problem}");
        }

        terminal.Result(ServiceTotals.Of(service));
        return 0;
    }

    private static PlantTwin AddTwin(DemoRun demo, SimulatorOptions options)
    {
        var twin = new PlantTwin(options.Plant);
        demo.Simulator.Ticked += twin.Follow;
        ((DemoFaults)demo.Host.Services.GetRequiredService<IDemoFaults>()).Twin = twin.Faults;
        return twin;
    }
}
