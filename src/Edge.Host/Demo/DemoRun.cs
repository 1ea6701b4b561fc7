using Edge.Host.Running;
using Edge.Opc.Security;
using Edge.Service;
using Edge.Service.Configuration;
using Edge.Service.Dashboard;
using Edge.Simulator.Serving;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Edge.Host.Demo;

/// <summary>The simulator and the service in one process, joined by their protocol on loopback and by nothing else.</summary>
internal sealed class DemoRun(SimulatorServer simulator, ServiceHost host, SimulatorOptions options) : IAsyncDisposable
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(10);
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan LastCycleLimit = TimeSpan.FromSeconds(2);

    public SimulatorServer Simulator => simulator;

    public ServiceHost Host => host;

    /// <summary>Points every PLC of the configuration at the simulator, whatever it named, so that no demo can reach a real one.</summary>
    /// <param name="configuration">Its data directory is used by both sides, which is how they come to trust each other.</param>
    /// <param name="options">The plant and its pace.</param>
    /// <param name="customize">See <see cref="ServiceHost.StartAsync"/>.</param>
    public static async Task<DemoRun> StartAsync(EdgeConfiguration configuration, SimulatorOptions options, Action<HostApplicationBuilder>? customize = null)
    {
        options = options with { Port = 0, DataDirectory = configuration.Options.DataDirectory };
        if (configuration.Options.Plcs.Values.FirstOrDefault(plc => plc.IsModbus) is { } device)
        {
            options = options with { Modbus = new(Port: 0, device.ByteOrder) };
        }

        var simulator = new SimulatorServer(options);
        try
        {
            simulator.Start();
            configuration.Options.Certificates = new CertificateOptions();
            foreach (var plc in configuration.Options.Plcs.Values)
            {
                if (plc.IsModbus)
                {
                    (plc.Endpoint, plc.SimulatorClock) = ($"{simulator.Registers!.Endpoint}", true);
                    (plc.UnitId, plc.ByteOrder) = (ServedRegisters.UnitId, simulator.Registers.Order);
                    (plc.Pause, plc.PauseAfterConnecting) = (TimeSpan.Zero, TimeSpan.Zero);
                    continue;
                }

                (plc.Endpoint, plc.SimulatorClock, plc.UserName, plc.Password) = (simulator.Endpoint, true, null, null);
                (plc.Security, plc.SecurityMode) = (options.Security ?? SecurityPolicy.Basic256Sha256, SecurityMode.SignAndEncrypt);
            }

            // The fault board is there for the dashboard's buttons. Only a demo has one.
            var host = await ServiceHost.StartAsync(configuration, builder =>
            {
                builder.Services.AddSingleton<IDemoFaults>(new DemoFaults(simulator.Faults));
                customize?.Invoke(builder);
            });
            return new DemoRun(simulator, host, options);
        }
        catch
        {
            await simulator.DisposeAsync();
            throw;
        }
    }

    /// <summary>Starts the plant's clock once the service has made its first cycle, and stops the service after the last. A stop ends it early.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(stop, host.Stopping);
        try
        {
            if (!await ReachAsync(options.Plant.Start, ConnectLimit, either.Token))
            {
                throw new FailureException($"The service could not connect to the simulator. {host.Service.Plcs[0].Link.Status.Problem}");
            }

            await simulator.RunAsync(either.Token);
            await ReachAsync(options.Plant.Start + (options.Duration ?? TimeSpan.Zero), options.Speed == 0 ? TimeSpan.Zero : LastCycleLimit, either.Token);
        }
        catch (OperationCanceledException) when (either.IsCancellationRequested)
        {
            // What has run so far is summed up as usual.
        }

        await host.StopAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await host.DisposeAsync();
        await simulator.DisposeAsync();
    }

    private async Task<bool> ReachAsync(DateTimeOffset time, TimeSpan limit, CancellationToken stop)
    {
        var clock = host.Services.GetRequiredService<TimeProvider>();
        var began = clock.GetTimestamp();
        while (!host.Service.Plcs.All(plc => plc.Time >= time))
        {
            if (clock.GetElapsedTime(began) >= limit)
            {
                return false;
            }

            await Task.Delay(Glance, clock, stop);
        }

        return true;
    }
}
