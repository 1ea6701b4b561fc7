using Edge.Opc.Client.Redundancy;
using Edge.Service.Commissioning;
using Edge.Service.Configuration;
using Edge.Service.Tags;

namespace Edge.Host.Commissioning;

/// <summary>What <c>edge check</c> found of one PLC: of its Modbus device, its OPC UA server, or both servers of a pair.</summary>
internal sealed class PlcCheck(EdgeConfiguration configuration, string name, TimeProvider time)
{
    private readonly ModbusCheck? _device = configuration.Options.Plcs[name].IsModbus ? new(configuration, name, time) : null;
    private readonly List<ServerCheck> _servers = configuration.Options.Plcs[name].IsModbus ? []
        : [.. configuration.Options.Plcs[name].Servers.Select(endpoint => new ServerCheck(configuration, name, endpoint, time))];
    private readonly WriterCheck _writers = new(configuration, name, time);

    public string Name => name;

    public List<TagCheck> Tags => _device?.Tags ?? [.. _servers.SelectMany(server => server.Tags)];

    public List<string> Facts => [.. _device?.Facts ?? _servers.SelectMany(server => server.Facts), .. _writers.Facts];

    public List<string> Problems =>
        [.. _device?.Problems ?? _servers.Where(server => !IsResting(server)).SelectMany(server => server.Problems), .. _writers.Problems];

    public List<string> Warnings =>
        _device?.Warnings ?? [.. _servers.SelectMany(server => IsResting(server) ? [.. server.Problems, .. server.Warnings] : server.Warnings)];

    public async Task RunAsync(bool watch, CancellationToken stop)
    {
        await (_device?.RunAsync(stop) ?? CheckServersAsync(stop));
        if (Facts.Count > 0)
        {
            await _writers.RunAsync(watch, stop);
        }
    }

    private async Task CheckServersAsync(CancellationToken stop)
    {
        var names = new TagNames(configuration, name);
        foreach (var server in _servers)
        {
            await server.RunAsync(names, stop);
        }
    }

    /// <summary>The backup of a warm pair has the lower level, and need have no values while the other is healthy.</summary>
    private bool IsResting(ServerCheck server) =>
        (server.Level < ServiceLevel.Healthy || server.HasOneInCharge)
        && _servers.Exists(other => other.Level >= ServiceLevel.Healthy && other.Level > server.Level);
}
