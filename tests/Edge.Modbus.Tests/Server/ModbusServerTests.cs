using System.Net;
using System.Net.Sockets;
using Edge.Modbus.Client;
using Edge.Modbus.Server;

namespace Edge.Modbus.Tests.Server;

public sealed class ModbusServerTests : IDisposable
{
    private readonly ModbusServer _server = new(new(IPAddress.Loopback, 0), (unit, request) => new([(ushort)(unit + request.Start)]));

    public ModbusServerTests() => _server.Start();

    public void Dispose() => _server.Dispose();

    [Fact]
    public async Task A_client_that_speaks_no_Modbus_and_a_crowd_of_idle_ones_keep_nobody_out()
    {
        var crowd = Enumerable.Range(0, 80).Select(_ => new TcpClient(_server.Endpoint.Host, _server.Endpoint.Port)).ToList();
        await crowd[^1].GetStream().WriteAsync("GET / H"u8.ToArray());
        Assert.Equal(0, await crowd[^1].GetStream().ReadAsync(new byte[1]));

        Assert.Equal(8, await ReadAsync());
        crowd.ForEach(client => client.Dispose());
    }

    [Fact]
    public async Task It_comes_back_on_its_port_and_says_when_that_is_taken()
    {
        var endpoint = _server.Endpoint;
        await ReadAsync();
        _server.Stop();
        _server.Start();

        Assert.Equal((endpoint, 8), (_server.Endpoint, await ReadAsync()));
        using var second = new ModbusServer(new(IPAddress.Loopback, endpoint.Port), (_, _) => null);
        Assert.Contains($"Cannot listen on {endpoint}", Assert.Throws<ModbusException>(second.Start).Message);
    }

    private async Task<int> ReadAsync()
    {
        using var client = new ModbusClient(new(_server.Endpoint) { Timeout = TimeSpan.FromMinutes(1) }, TimeProvider.System);
        await client.ConnectAsync(default);
        return (await client.ReadAsync([Register.At(Table.Input, 7)], default))[0].Words[0];
    }
}
