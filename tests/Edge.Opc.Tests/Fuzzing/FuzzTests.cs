using Edge.Opc.Binary;
using Edge.Opc.Client;
using Edge.Opc.Security;
using Edge.Opc.Services;
using Edge.Opc.Tests.Rigs;
using Microsoft.Extensions.Time.Testing;

namespace Edge.Opc.Tests.Fuzzing;

/// <summary>Input n is made from seed n alone, so a failure names the seed that repeats it.</summary>
public class FuzzTests(ITestOutputHelper output)
{
    private const int MostBytesAnInput = 2 << 20;

    [Fact]
    public Task Ten_thousand_damaged_inputs_cause_no_crash_hang_or_runaway_allocation() => FuzzAsync(10_000);

    [Fact(Explicit = true)]
    public Task A_million_damaged_inputs_cause_no_crash_hang_or_runaway_allocation()
    {
        Assert.True(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes <= 128 << 20, "Cap the heap: DOTNET_GCHeapHardLimit=0x8000000");
        return FuzzAsync(1_000_000);
    }

    [Fact]
    public Task A_link_survives_two_hundred_servers_that_answer_nonsense() => FuzzLinkAsync(200);

    [Fact(Explicit = true)]
    public Task A_link_survives_ten_thousand_servers_that_answer_nonsense() => FuzzLinkAsync(10_000);

    private static async Task FuzzLinkAsync(int servers)
    {
        await using var rig = new Rig();
        var structure = AddStructure(rig);
        for (var seed = 0; seed < servers; seed++)
        {
            var mutator = new Mutator(seed);
            rig.Server.Rewrite = (exchange, answer) =>
            {
                var response = answer is ReadResponse read ? new ReadResponse([.. ((ReadRequest)exchange.Request).Nodes.Zip(read.Results, Define)]) : answer;
                lock (mutator)
                {
                    return mutator.Random.Next(5) == 0 ? Garble(mutator, response) : response;
                }
            };
            var link = new OpcLink(rig.Options with { Security = SecurityPolicy.None }, TimeProvider.System, rig.ClientLog);
            var failure = await Record.ExceptionAsync(() => UseAsync(rig, link, structure).WaitAsync(Rig.Patient));
            var problem = link.Status.Problem;
            await link.DisposeAsync().AsTask().WaitAsync(Rig.Patient);

            Assert.True(failure is null or OpcException && !$"{failure} {problem}".Contains("client failed"), $"Seed {seed}: {failure} {problem}");
            using var batch = rig.Server.Batch();
            rig.Server.Sessions.CloseWhere(_ => true);
        }
    }

    private static NodeAddress AddStructure(Rig rig)
    {
        var probe = rig.Server.Objects.AddVariable(new("Probe"));
        using var batch = rig.Server.Batch();
        probe.Node.DataType = new(5000, 2);
        rig.Server.Space.Set(probe.Node, Variant.Of(new ExtensionObject(new(5001, 2), new byte[] { 7, 0, 0, 0, 0 })));
        return probe.Address.With(new(Field: "Value"));
    }

    /// <summary>Our server has no definitions. This type holds a byte and an array of itself.</summary>
    private static DataValue Define(ReadValueId item, DataValue value) => item.Attribute != AttributeId.DataTypeDefinition ? value : new(Variant.Of(ExtensionObject.From(
        new StructureDefinition(new(5001, 2), 22, StructureKind.Structure, [new("Value", default, 3, -1, [], 0, false), new("Spares", default, new(5000, 2), 1, [], 0, false)]))));

    private static async Task UseAsync(Rig rig, OpcLink link, NodeAddress member)
    {
        await link.ConnectAsync(default);
        link.Subscribe([rig.Level.Address, rig.Setpoint.Address, member], TimeSpan.Zero);
        Assert.Null(await Record.ExceptionAsync(() => link.WriteAsync(rig.Setpoint.Address, rig.Setpoint.Value + 1)));
        await link.DescribeAsync([rig.Level.Address, rig.Setpoint.Address, member], default);
        await link.BrowseAsync(NodeAddress.Objects, default);
    }

    /// <summary>A response that can be decoded, but makes no sense.</summary>
    private static IResponse Garble(Mutator mutator, IResponse response)
    {
        try
        {
            var reader = new UaReader(mutator.Mutate(Mutator.Encode(default(byte), response)));
            var (encoding, _) = (reader.ReadNodeId(), reader.ReadByte());
            return Messages.Read<IResponse>(encoding, reader);
        }
        catch (OpcException)
        {
            return (IResponse)mutator.Arbitrary.Of(response.GetType());
        }
    }

    private async Task FuzzAsync(int inputs)
    {
        await using var rig = new Rig(serverTime: new FakeTimeProvider(DateTimeOffset.UtcNow));
        (string Name, Action<Mutator> Run, int Tenths)[] targets =
            [("decoder", WireTargets.Decoder, 4), ("structure", WireTargets.Structure, 2), ("channel", WireTargets.Channel, 3), ("server", new ServerTarget(rig).Run, 1)];
        foreach (var (name, run, tenths) in targets)
        {
            output.WriteLine(await Fuzzer.RunAsync<OpcException>(name, inputs / 10 * tenths, MostBytesAnInput, seed => run(new(seed))));
        }

        Assert.True(rig.Setpoint.Value != 2, "No conversation got as far as a write.");
    }
}
