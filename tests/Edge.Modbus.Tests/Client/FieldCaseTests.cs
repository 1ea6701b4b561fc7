using System.Collections.Concurrent;
using Edge.Modbus.Client;
using Edge.Modbus.Tests.Rigs;
using Edge.Modbus.Wire;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Modbus.Tests.Client;

/// <summary>What real devices and gateways do to a client. No time-out comes unless a test moves the clock.</summary>
public sealed class FieldCaseTests : IDisposable
{
    private const string First = "holding:0:uint16", Second = "holding:10:uint16";

    private readonly MockDevice _device = new() { [First] = 111, [Second] = 222 };
    private readonly FakeTimeProvider _time = new();
    private ModbusClient _client;

    public void Dispose()
    {
        _client.Dispose();
        _device.Dispose();
    }

    [Fact]
    public async Task A_reply_that_comes_after_its_time_out_is_not_taken_for_the_next()
    {
        await ConnectAsync();
        byte[] late = null;
        _device.Send = frame => Interlocked.CompareExchange(ref late, frame.ToBytes(), null) is null ? [] : [late, frame.ToBytes()];
        var reading = ReadAsync(First);
        await Wait.Until(() => late is not null);

        _time.Advance(_device.Options.Timeout);

        Assert.Contains(
            "did not answer the read of holding:0 within 60 s", (await Assert.ThrowsAsync<ModbusException>(() => reading)).Message);
        await _client.ConnectAsync(default);
        Assert.Equal(new double[] { 222, 111 }, await ReadAsync(Second, First));
        Assert.Equal(2, _client.Connections);
    }

    [Theory]
    [InlineData(1, 1, "03020007", "another request")]
    [InlineData(0, 9, "03020007", "from unit 9")]
    [InlineData(0, 1, "04020007", "function or length")]
    [InlineData(0, 1, "030400070007", "function or length")]
    public async Task Only_the_right_transaction_unit_function_and_length_count(int later, byte unit, string pdu, string said)
    {
        await ConnectAsync();
        byte[] Stray(Frame frame) => new Frame((ushort)(frame.Transaction + later), unit, Convert.FromHexString(pdu)).ToBytes();
        _device.Send = frame => [Stray(frame), frame.ToBytes()];
        Assert.Equal(new double[] { 111 }, await ReadAsync(First));

        // This stream has the stray reply at once, so the time-out cannot overtake it.
        var pipe = new System.IO.Pipelines.Pipe();
        await pipe.Writer.WriteAsync(Stray(new(1, 1, [])));
        await ConnectAsync(_device.Options with { Dial = (_, _) => Task.FromResult<Stream>(new DeafStream(pipe.Reader.AsStream())) });
        var reading = ReadAsync(First);
        _time.Advance(_device.Options.Timeout);
        Assert.Contains(said, (await Assert.ThrowsAsync<ModbusException>(() => reading)).Message);
    }

    [Fact]
    public async Task A_reply_may_come_in_pieces_or_two_in_one()
    {
        await ConnectAsync();
        _device.Send = frame => frame.ToBytes().Chunk(1);
        Assert.Equal(new double[] { 111, 222 }, await ReadAsync(First, Second));

        _device.Send = frame => [[.. frame.ToBytes(), .. frame.ToBytes()]];
        Assert.Equal(new double[] { 111, 222 }, await ReadAsync(First, Second));
        Assert.Equal(new double[] { 222 }, await ReadAsync(Second));
    }

    [Theory]
    [InlineData("00010000FFFF01")]
    [InlineData("0001000000FF01")]
    [InlineData("00010000000101")]
    [InlineData("485454502F312E31")]
    public async Task A_damaged_or_oversized_reply_costs_only_the_connection(string hex)
    {
        await ConnectAsync();
        var sound = _device.Send;
        _device.Send = _ => [Convert.FromHexString(hex)];

        Assert.Contains("is damaged", (await Assert.ThrowsAsync<ModbusException>(() => ReadAsync(First))).Message);

        _device.Send = sound;
        await _client.ConnectAsync(default);
        Assert.Equal(new double[] { 111 }, await ReadAsync(First));
    }

    [Fact]
    public async Task One_bad_address_costs_one_tag_and_the_split_is_remembered_until_it_is_mended()
    {
        var nodes = Fill(32, without: 13);
        await ConnectAsync();
        double[] expected = [.. Enumerable.Range(0, 32).Select(i => i == 13 ? double.NaN : i)];
        Assert.Equal(expected, await ReadAsync(nodes));

        _device.Requests.Clear();
        Assert.Equal(expected, await ReadAsync(nodes));
        Assert.Equal(6, _device.Requests.Count);

        _device[nodes[13]] = 13;
        await ReadAsync(nodes);
        _device.Requests.Clear();
        Assert.Equal(13, (await ReadAsync(nodes))[13]);
        Assert.Single(_device.Requests);
    }

    [Fact]
    public async Task A_read_passes_over_known_values_alone_and_not_over_one_that_the_device_refuses()
    {
        var nodes = Fill(7, without: 5);
        await ConnectAsync(_device.Options with { Known = [Register.Parse(nodes[1]), Register.Parse(nodes[5])] });
        string[] wanted = [nodes[0], nodes[2], nodes[4], nodes[6]];
        await ReadAsync(wanted);
        _device.Requests.Clear();

        Assert.Equal(new double[] { 0, 2, 4, 6 }, await ReadAsync(wanted));
        Assert.Equal([(100, 6), (108, 2), (112, 2)], _device.Requests.Select(request => (request.Start, request.Count)));
    }

    [Fact]
    public async Task A_device_that_takes_only_short_requests_gets_them_and_no_value_is_torn()
    {
        var nodes = Fill(100);
        _device.Intercept = request => request.Count > 25 ? Reply.Refused(Refusal.IllegalValue) : null;
        await ConnectAsync();

        Assert.All(await WriteAsync([.. nodes.Select((node, i) => (node, i + 0.5))]), Assert.Null);

        Assert.Equal(Enumerable.Range(0, 100).Select(i => i + 0.5), await ReadAsync(nodes));
        Assert.All(_device.Requests, request => Assert.Equal((0, 0), (request.Start % 2, request.Count % 2)));
    }

    [Fact]
    public async Task A_refused_write_does_not_take_its_neighbours_with_it()
    {
        var nodes = Fill(3, without: 1);
        await ConnectAsync();

        var outcomes = await WriteAsync((nodes[0], 5), (nodes[1], 6), (nodes[2], 7));

        Assert.Equal([null, "the device has no such address (exception 2)", null], outcomes.AsEnumerable());
        Assert.Equal((5, 7), (_device[nodes[0]], _device[nodes[2]]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_device_with_only_the_single_or_only_the_multiple_write_is_written_all_the_same(bool onlyOne)
    {
        (_device["holding:1:uint16"], _device["coil:0"], _device["coil:1"]) = (0, 0, 0);
        _device.Intercept = request => request.IsSingleWrite == onlyOne ? null : Reply.Refused(Refusal.IllegalFunction);
        await ConnectAsync();
        (string, double)[] writes = [(First, 1), ("holding:1:uint16", 2), (Second, 3), ("coil:0", 1), ("coil:1", 1)];

        Assert.All(await WriteAsync(writes), Assert.Null);
        _device.Requests.Clear();
        Assert.All(await WriteAsync(writes), Assert.Null);

        Assert.All(writes, write => Assert.Equal(write.Item2, _device[write.Item1]));
        Assert.All(_device.Requests, request => Assert.Equal(onlyOne, request.IsSingleWrite));
    }

    [Fact]
    public async Task Many_callers_share_one_connection_with_one_request_in_flight()
    {
        await ConnectAsync();

        await Task.WhenAll(
            Enumerable.Range(0, 200).Select(i => Task.Run(() => i % 2 == 0 ? ReadAsync(First) : (Task)WriteAsync((Second, i)))));

        Assert.Equal((1, 200, false), (_device.Connections, _device.Requests.Count, _device.WasHurried));
    }

    [Fact]
    public async Task The_pauses_after_connecting_and_between_requests_are_kept()
    {
        var (began, heard) = (_time.GetUtcNow(), new ConcurrentQueue<double>());
        _device.Intercept = _ =>
        {
            heard.Enqueue((_time.GetUtcNow() - began).TotalSeconds);
            return null;
        };
        var options = _device.Options with
        {
            PauseAfterConnecting = TimeSpan.FromSeconds(9),
            Pause = TimeSpan.FromSeconds(4),
            Timeout = TimeSpan.FromDays(1),
        };
        var working = Task.Run(async () =>
        {
            await ConnectAsync(options);
            await ReadAsync(First, Second);
        });

        await Wait.Until(() =>
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            return working.IsCompleted;
        });

        await working;
        Assert.InRange(heard.First(), 9, double.MaxValue);
        Assert.InRange(heard.Last() - heard.First(), 4, double.MaxValue);
    }

    [Fact]
    public async Task A_write_is_not_sent_after_its_deadline_but_its_neighbour_is()
    {
        var nodes = Fill(2);
        await ConnectAsync();
        var deadline = _time.GetTimestamp();
        _device.Intercept = _ =>
        {
            _time.Advance(TimeSpan.FromSeconds(1));
            return null;
        };

        var outcomes = await _client.WriteAsync(
            [Write(First, 1) with { Deadline = deadline }, Write(nodes[0], 9) with { Deadline = deadline }, Write(nodes[1], 9)], default);

        Assert.Equal([null, "it was too late to send", null], outcomes.AsEnumerable());
        Assert.Equal((1, 0, 9), (_device[First], _device[nodes[0]], _device[nodes[1]]));
    }

    [Theory]
    [InlineData(6, "the device is busy (exception 6)", 1)]
    [InlineData(10, "the gateway has no path to this unit (exception 10)", 2)]
    [InlineData(11, "the gateway gets no answer from this unit (exception 11)", 2)]
    public async Task A_busy_or_lost_device_gives_no_value_takes_no_write_and_splits_nothing(int code, string said, int connections)
    {
        var nodes = Fill(8);
        await ConnectAsync();
        _device.Intercept = _ => Reply.Refused((Refusal)code);

        Assert.All(await ReadAsync(nodes), value => Assert.True(double.IsNaN(value)));
        Assert.Equal(new[] { said, said }, await WriteAsync((nodes[0], 1), (nodes[1], 1)));
        _device.Intercept = _ => null;
        Assert.Equal(7, (await ReadAsync(nodes))[7]);

        Assert.Equal((3, connections), (_device.Requests.Count, _client.Connections));
    }

    [Fact]
    public async Task When_the_connection_fails_in_a_batch_only_the_answered_writes_count()
    {
        await ConnectAsync();
        _device.Intercept = request => request.Start == 0 ? null : throw new IOException("The device hangs up.");

        var outcomes = await WriteAsync((First, 1), (Second, 2));

        Assert.Null(outcomes[0]);
        Assert.Contains("has closed the connection", outcomes[1]);
        Assert.Contains("no connection", (await WriteAsync((First, 1)))[0]);
    }

    private static RegisterWrite Write(string node, double value) =>
        new(Register.Parse(node), RegisterCodec.Encode(Register.Parse(node).Type, ByteOrder.ABCD, value));

    /// <summary>Neighbouring floats, each of which holds its own index.</summary>
    private string[] Fill(int count, int without = -1)
    {
        string[] nodes = [.. Enumerable.Range(0, count).Select(i => $"holding:{100 + (2 * i)}:float32")];
        foreach (var (i, node) in nodes.Index().Where(entry => entry.Index != without))
        {
            _device[node] = i;
        }

        return nodes;
    }

    private Task ConnectAsync(ModbusClientOptions options = null)
    {
        _client?.Dispose();
        _client = new ModbusClient(options ?? _device.Options, _time);
        return _client.ConnectAsync(default);
    }

    private async Task<double[]> ReadAsync(params string[] nodes)
    {
        var registers = Array.ConvertAll(nodes, Register.Parse);
        var replies = await _client.ReadAsync(registers, default);
        return [.. registers.Zip(
            replies, (one, reply) => reply.IsRefused ? double.NaN : RegisterCodec.Decode(one.Type, ByteOrder.ABCD, reply.Words))];
    }

    private Task<string[]> WriteAsync(params (string Node, double Value)[] writes) =>
        _client.WriteAsync([.. writes.Select(write => Write(write.Node, write.Value))], default);
}
