using Edge.Control.Signals;
using Edge.Modbus;
using Edge.Modbus.Tests.Rigs;
using Edge.Modbus.Wire;
using Edge.Service.Links;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Service.Tests.Links;

public sealed class ModbusAdapterTests : IAsyncDisposable
{
    private readonly MockDevice _device = new(ByteOrder.CDAB);
    private readonly ModbusAdapter _link;

    public ModbusAdapterTests() => _link = new(_device.Options, ByteOrder.CDAB, new FakeTimeProvider(), NullLogger.Instance);

    public async ValueTask DisposeAsync()
    {
        await _link.DisposeAsync();
        _device.Dispose();
    }

    [Fact]
    public async Task A_subnormal_float_and_a_missing_address_are_unusable_and_the_rest_are_read()
    {
        (_device["input:0:float32"], _device["input:2:uint32"], _device["input:4:float32"]) = (2.5, 0x4020, 0);
        (_device["input:8:int32"], _device["discrete:3"]) = (-65_536, 1);
        var word = Register.Parse("input:8:int32");
        string[] nodes = ["input:0:float32", "input:2:float32", "input:4:float32", "input:6:float32", "discrete:3"];
        var feed = _link.Watch([.. nodes.Select(ModbusAddress.Parse), new ModbusAddress(word, 15), new ModbusAddress(word, 31)], default);

        Assert.True(await _link.PollAsync(default));

        var values = new Reading[7];
        feed.CopyTo(values);
        Assert.Equal([2.5, null, 0, null, 1, 0, 1], values.Select(value => value.IsNumber ? value.Value : (double?)null));
    }

    [Theory]
    [InlineData(6, "the device is busy (exception 6)")]
    [InlineData(11, "the gateway gets no answer from this unit (exception 11)")]
    public async Task A_device_that_is_busy_or_lost_is_a_lost_link_with_that_cause(int code, string said)
    {
        _device["holding:0:int16"] = 7;
        var feed = _link.Watch([ModbusAddress.Parse("holding:0:int16")], default);
        await _link.PollAsync(default);
        _device.Intercept = _ => Reply.Refused((Refusal)code);

        await _link.PollAsync(default);

        Assert.False(feed.IsLive || feed[0].Good || _link.Status.Connected);
        Assert.Contains(said, _link.Status.Problem);
        Assert.Equal(said, await WriteAsync(new(ModbusAddress.Parse("holding:0:int16"), 1)));

        _device.Intercept = _ => null;
        await _link.PollAsync(default);
        Assert.Equal((7, null), (feed[0].Value, _link.Status.Problem));
    }

    [Theory]
    [InlineData("holding:0:int16", 11.6, 11.7, 11)]
    [InlineData("holding:0:int16", -3.4, 0, -3)]
    [InlineData("holding:0:uint16", -3, 0, null)]
    [InlineData("holding:0:int16", 40_000, 50_000, null)]
    [InlineData("holding:0:float32", double.NaN, 1, null)]
    [InlineData("coil:0", 1, 1, 1)]
    [InlineData("coil:0", 2, 3, null)]
    public async Task A_write_is_rounded_within_its_limits_or_not_sent(string node, double value, double max, int? held)
    {
        _device[node] = 0;
        await _link.PollAsync(default);

        var refusal = await WriteAsync(new(ModbusAddress.Parse(node), value, Max: max));

        Assert.Equal((held ?? 0, held is null), (_device[node], refusal is not null));
    }

    [Theory]
    [InlineData("holding:0:float32", double.NaN)]
    [InlineData("holding:0:int16", -32_768)]
    [InlineData("holding:0:uint32", uint.MaxValue)]
    [InlineData("coil:0", 0)]
    public async Task An_estimate_that_is_not_known_is_blanked(string node, double held)
    {
        _device[node] = 1;
        await _link.PollAsync(default);

        Assert.Null(await WriteAsync(new(ModbusAddress.Parse(node), double.NaN) { IsBlank = true }));
        Assert.Equal(held, _device[node]);
    }

    [Fact]
    public async Task Another_device_s_registers_are_never_taken_for_the_simulator_s_clock()
    {
        (_device["input:65000:uint32"], _device["input:65002:float64"], _device["input:65006:float64"]) = (0, 0, 0);
        var feed = _link.Watch([_link.SimulatorClock.Time, _link.SimulatorClock.Speed], default);

        await _link.PollAsync(default);

        Assert.False(feed[0].Good);
        Assert.Contains("is not Edge's simulator", _link.Status.Problem);
    }

    [Fact]
    public async Task A_link_that_watches_nothing_connects_and_then_rests()
    {
        // This clock counts how often it is read.
        var time = new FakeTimeProvider { AutoAdvanceAmount = TimeSpan.FromTicks(1) };
        await using var link = new ModbusAdapter(_device.Options, ByteOrder.CDAB, time, NullLogger.Instance);
        using var stop = new CancellationTokenSource();
        var running = Task.Run(() => link.RunAsync(stop.Token));

        await Wait.Until(() => link.Status.Connected);
        await link.ReadAsync([ModbusAddress.Parse("coil:0")]);
        await stop.CancelAsync();
        await running;

        Assert.InRange((time.GetUtcNow() - time.Start).Ticks, 1, 50);
    }

    private async Task<string> WriteAsync(PlcWrite write) => (await _link.WriteAsync([write], default))[0].Refusal;
}
