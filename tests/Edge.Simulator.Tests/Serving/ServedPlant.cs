using Edge.Opc;
using Edge.Opc.Client;
using Edge.Opc.Security;
using Edge.Simulator.Faults;
using Edge.Simulator.Plant;
using Edge.Simulator.Serving;
using Microsoft.Extensions.Logging.Abstractions;

namespace Edge.Simulator.Tests.Serving;

/// <summary>A running simulator, and a client that subscribes to its clock and to every tag.</summary>
internal sealed class ServedPlant : IAsyncDisposable
{
    public static readonly long Start = new PlantOptions().Start.ToUnixTimeSeconds();

    private static readonly string[] Names = ["Clock.Time", "Clock.Speed", .. new SimulatedPlant(new PlantOptions()).Tags.Select(tag => tag.Name)];

    private readonly CancellationTokenSource _stop = new();
    private readonly ITagSubscription _subscription;
    private readonly Task _connecting;

    private ServedPlant(SimulatorOptions options)
    {
        Server = new SimulatorServer(options);
        Server.Start();
        Link = new OpcLink(
            new OpcLinkOptions { Endpoint = Server.Endpoint, Security = SecurityPolicy.None, MaxReconnectDelay = TimeSpan.FromMilliseconds(100), RequestTimeout = TimeSpan.FromSeconds(30) },
            TimeProvider.System,
            NullLogger.Instance);
        _subscription = Link.Subscribe([.. Names.Select(Node)], TimeSpan.Zero);
        _connecting = Link.RunAsync(_stop.Token);
    }

    public SimulatorServer Server { get; }

    public OpcLink Link { get; }

    public Task Running { get; private set; }

    public static SimulatorOptions Lockstep(params string[] faults) =>
        new() { Port = 0, Speed = 0, Security = SecurityPolicy.None, Plant = new PlantOptions { Faults = [.. faults.Select(Fault.Parse)] } };

    public static NodeAddress Node(string name) => NodeAddress.Parse($"nsu=urn:edge:simulator;s={name}");

    public static async Task<ServedPlant> StartAsync(SimulatorOptions options)
    {
        var served = new ServedPlant(options);
        await Wait.Until(() => served._subscription.IsLive);
        served.Running = served.Server.RunAsync(served._stop.Token);
        return served;
    }

    /// <summary>Waits for a minute of plant time, and gives every tag as it stood when the clock showed it.</summary>
    public async Task<Dictionary<string, TagValue>> MinuteAsync(int minute)
    {
        var values = new TagValue[Names.Length];
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(90));
        for (var version = _subscription.CopyTo(values); values[0].Value != Start + 60 * minute; version = _subscription.CopyTo(values))
        {
            await _subscription.WaitForChangeAsync(version, patience.Token);
        }

        return Names.Zip(values).ToDictionary();
    }

    public async Task<StatusCode> WriteAsync(string name, double value) => (await Link.WriteAsync([new TagWrite(Node(name), value)], default))[0];

    public Task<StatusCode> AcknowledgeAsync(int minute) => WriteAsync("Clock.Acknowledge", Start + 60 * minute);

    public async ValueTask DisposeAsync()
    {
        await _stop.CancelAsync();
        await Task.WhenAll(Running, _connecting);
        await Link.DisposeAsync();
        await Server.DisposeAsync();
        _stop.Dispose();
    }
}
