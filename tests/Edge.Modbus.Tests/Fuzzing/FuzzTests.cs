using System.Net;
using Edge.Modbus.Client;
using Edge.Modbus.Server;
using Edge.Modbus.Tests.Rigs;
using Edge.Modbus.Wire;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Modbus.Tests.Fuzzing;

public class FuzzTests(ITestOutputHelper output)
{
    private const int MostBytesAnInput = 1 << 20;

    // The mutator writes these with their lowest byte first, so some are turned round for the wire.
    private static readonly int[] Edges = [0, -1, 1 << 8, 125 << 8, 126 << 8, 254 << 8, 255 << 8, 0xD007, 0xD107, int.MaxValue];
    private static readonly byte[] Masks = [0, 1, 2, 3, 4, 5, 6, 15, 16, 0x80, 0x83, 0x90, 0xFA, 0xFF];

    [Fact]
    public Task Ten_thousand_damaged_frames_cause_no_crash_hang_or_runaway_allocation() => FuzzAsync(10_000);

    [Fact(Explicit = true)]
    public Task Nor_do_a_million() => FuzzAsync(1_000_000);

    /// <summary>Half of the damage is inside a sound frame, so that it reaches past the header.</summary>
    private static MemoryStream Damage(ByteMutator mutator, Frame frame) =>
        new(mutator.Random.Next(2) == 0 ? mutator.Mutate(frame.ToBytes()) : (frame with { Pdu = mutator.Mutate(frame.Pdu) }).ToBytes());

    /// <summary>The streams are in memory, so nothing here waits.</summary>
    private static void Client(ByteMutator mutator)
    {
        var (request, reply) = Generators.Exchange(mutator.Random);
        var stream = new DeafStream(Damage(mutator, new(1, 1, Pdu.Encode(request, reply))));
        using var line = new Line(new(new("device", 502)), new FakeTimeProvider());
        line.Open(stream);
        var taken = line.AskAsync(request, deadline: null, default).GetAwaiter().GetResult();
        Assert.Equal(taken.IsRefused || request.IsWrite ? 0 : request.Count, taken.Words.Length);
    }

    private static void Server(ByteMutator mutator)
    {
        using var server = new ModbusServer(new(IPAddress.Loopback, 0), (_, request) =>
        {
            Assert.InRange(request.Count, 1, Math.Min(Request.Longest(request.Table, request.IsWrite), Tables.Size - request.Start));
            Assert.Equal(request.IsWrite ? request.Count : 0, request.Words.Length);
            return request.IsWrite ? Reply.Done : new(new ushort[request.Count]);
        });
        using var stream = Damage(mutator, new(1, 1, Pdu.Encode(Generators.Exchange(mutator.Random).Request)));
        try
        {
            var frame = Frame.ReadAsync(stream, default).AsTask().GetAwaiter().GetResult();
            Assert.InRange(server.Answer(frame).Value.Pdu.Length, 2, Frame.LongestPdu);
        }
        catch (EndOfStreamException)
        {
            // The server hangs up on half a frame.
        }
    }

    private async Task FuzzAsync(int inputs)
    {
        foreach (var (name, run) in new (string, Action<ByteMutator>)[] { ("client", Client), ("server", Server) })
        {
            output.WriteLine(
                await Fuzzer.RunAsync<ModbusException>(name, inputs / 2, MostBytesAnInput, seed => run(new(seed, Edges, Masks))));
        }
    }
}
