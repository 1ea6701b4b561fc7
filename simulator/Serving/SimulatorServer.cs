using Edge.Opc.Security;
using Edge.Opc.Server;
using Edge.Simulator.Faults;
using Edge.Simulator.Plant;
using Microsoft.Extensions.Logging;

namespace Edge.Simulator.Serving;

/// <summary>Runs a <see cref="SimulatedPlant"/>, paced or in lockstep, and serves it over OPC UA, and over Modbus if asked.</summary>
public sealed class SimulatorServer : IAsyncDisposable
{
    public const string NamespaceUri = "urn:edge:simulator";

    // While no client can reach a lockstep plant. Flat out, a fault with no end would take a core and skip years.
    private static readonly TimeSpan UnattendedTick = TimeSpan.FromMilliseconds(20);

    private readonly SimulatorOptions _options;
    private readonly TimeProvider _time;
    private readonly SimulatedPlant _plant;
    private readonly OpcServer _server;
    private readonly ServedTags _tags;
    private readonly TimeSpan _tick;
    private bool _down;

    /// <param name="time">Real time, for the pace and the server.</param>
    /// <exception cref="InvalidDataException">A fault names something that the plant lacks.</exception>
    public SimulatorServer(SimulatorOptions options, TimeProvider? time = null, ILogger? log = null)
    {
        if (options.Speed is not (0 or (>= 1 and < double.PositiveInfinity)))
        {
            throw new ArgumentOutOfRangeException(nameof(options), options.Speed, "The speed must be 1 or more, or 0 for lockstep.");
        }

        (_options, _time, _tick) = (options, time ?? TimeProvider.System, options.Tick);
        _plant = new SimulatedPlant(options.Plant);
        _server = new OpcServer(ServerOptions(options), _time, log);
        _tags = new ServedTags(_server, _plant, options.Speed);
        Registers = options.Modbus is null ? null : new ServedRegisters(options, _plant, _server, _tags);
    }

    /// <summary>Raised after each tick, before the next can begin. Only a handler may read the plant, and it must not change its tags.</summary>
    public event Action<SimulatedPlant>? Ticked;

    public string Endpoint => _server.Endpoint;

    public int Port => _server.Port;

    public FaultBoard Faults => _plant.Faults;

    public DateTimeOffset Time
    {
        get
        {
            using (_server.Batch())
            {
                return _plant.Time;
            }
        }
    }

    /// <summary>Null unless Modbus was asked for.</summary>
    internal ServedRegisters? Registers { get; }

    private bool Reachable => !_plant.LinkCut && !_plant.Restarting;

    /// <summary>Listens, and serves the plant as it stands at its start time.</summary>
    /// <exception cref="Opc.OpcException">The port is taken.</exception>
    public void Start()
    {
        _server.Start();
        Registers?.Server.Start();
    }

    /// <summary>Moves the clock until the last tick is published and, in lockstep, acknowledged. The server stays up until it is disposed.</summary>
    /// <remarks>Cancelling ends the run normally.</remarks>
    public async Task RunAsync(CancellationToken stop)
    {
        var end = _options.Plant.Start + _options.Duration;
        var (isLockstep, speed) = (_options.Speed == 0, _options.Speed == 0 ? _options.TopSpeed : _options.Speed);
        var pacer = speed > 0 ? new Pacer(_tick / speed, _time) : null;
        try
        {
            await FollowLinkFaultsAsync();
            while (!(_plant.Time >= end))
            {
                await (pacer is null ? Task.CompletedTask : Task.Delay(pacer.Next(), _time, stop));
                await (isLockstep ? TurnAsync(stop) : Task.CompletedTask);
                stop.ThrowIfCancellationRequested();
                Tick();
                await FollowLinkFaultsAsync();
                Ticked?.Invoke(_plant);
            }

            await (isLockstep ? TurnAsync(stop) : Task.CompletedTask);
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
        }
    }

    public ValueTask DisposeAsync()
    {
        Registers?.Dispose();
        return _server.DisposeAsync();
    }

    private static OpcServerOptions ServerOptions(SimulatorOptions options) => new()
    {
        ApplicationName = "Edge simulator",
        NamespaceUri = NamespaceUri,
        Address = options.Address,
        Port = options.Port,
        Policies = options.Security is { } policy ? [policy] : [.. Enum.GetValues<SecurityPolicy>().Except([SecurityPolicy.None])],
        Certificates = options is { Security: SecurityPolicy.None, Login: null } ? null : MutualTrust.Establish(options.DataDirectory, options.TrustedOnly),
        AcceptAnyClient = !options.TrustedOnly,
        AllowAnonymous = options.Login is null,
        Users = options.Login is { } login ? new() { [login.UserName] = login.Password } : new Dictionary<string, string>(),
    };

    private Task TurnAsync(CancellationToken stop) => Reachable ? _tags.Acknowledged.WaitAsync(stop) : Task.Delay(UnattendedTick, _time, stop);

    // Clients' writes take the same lock, so each lands wholly before or after a tick.
    private void Tick()
    {
        using (_server.Batch())
        {
            _plant.Advance(_tick);
            if (Reachable)
            {
                _tags.Publish();
            }
        }
    }

    private async Task FollowLinkFaultsAsync()
    {
        if (_plant.Restarting && !_down)
        {
            Registers?.Server.Stop();
            await _server.StopAsync();
        }

        if (_server.Frozen != _plant.LinkCut)
        {
            // In lockstep, minutes of silence pass in a moment of real time. A real connection would not have outlived them.
            if (!_plant.LinkCut && _options.Speed == 0)
            {
                _server.DropConnections();
                Registers?.Server.DropConnections();
            }

            _server.Frozen = _plant.LinkCut;
        }

        if (_down && !_plant.Restarting)
        {
            Start();
        }

        _down = _plant.Restarting;
    }
}
