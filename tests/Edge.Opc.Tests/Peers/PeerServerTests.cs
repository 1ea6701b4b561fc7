using System.Collections.Concurrent;
using Edge.Opc.Client;
using Edge.Opc.Security;
using Edge.Opc.Services;
using Edge.Opc.Tests.Client;
using Edge.Opc.Tests.Rigs;

namespace Edge.Opc.Tests.Peers;

/// <summary>Our client against servers that we did not write.</summary>
public class PeerServerTests
{
    private const int Cases = 7 * 2 * 2;

    [Theory]
    [InlineData(PeerKind.NodeOpcua, 2048)]
    [InlineData(PeerKind.NodeOpcua, 4096)]
    [InlineData(PeerKind.Asyncua, 2048)]
    [InlineData(PeerKind.Asyncua, 4096)]
    public async Task Every_policy_mode_login_and_key_size_browses_subscribes_and_writes_across_renewals(PeerKind stack, int serverBits)
    {
        using var folder = new ScratchFolder();
        PeerVariable[] typed = [new("Float", "Float", Writable: true, Unit: "mg/L", Description: "Nitrite"), new("Int16", "Int16", Writable: true), new("Boolean", "Boolean", Writable: true), new("Probe")];
        await using var peer = await PeerServer.StartAsync(stack, new([.. typed, .. Enumerable.Range(0, Cases).Select(i => new PeerVariable($"Tag{i}", Writable: true))])
        {
            KeyBits = serverBits,
            Users = { ["edge"] = "sécret" },
            TrustedOnly = stack == PeerKind.NodeOpcua,
        });
        var stores = new[] { new CertificateStore(folder.File("made")), Pki.Store(folder.File("site"), [Pki.Application("client", bits: 4096)]) };
        var plain = new OpcLinkOptions { Endpoint = peer.Endpoint, Certificates = stores[0], RequestTimeout = Rig.Patient, SessionTimeout = TimeSpan.FromMinutes(5) };
        await IntroduceAsync(peer, stack, stores, plain);

        var cases = (from security in OpcLinkTests.Securities.Cast<TheoryDataRow<SecurityPolicy, SecurityMode>>()
                     from user in new[] { null, "edge" }
                     from store in stores
                     select plain with { Security = security.Data.Item1, Mode = security.Data.Item2, UserName = user, Password = "sécret", Certificates = store }).ToList();
        var failures = new ConcurrentQueue<string>();
        await Parallel.ForEachAsync(cases.Index(), new ParallelOptions { MaxDegreeOfParallelism = 7 }, async (test, _) =>
        {
            if (await Record.ExceptionAsync(() => ExerciseAsync(peer, test.Item, $"Tag{test.Index}")) is { } failure)
            {
                failures.Enqueue($"{test.Item.Security} {test.Item.Mode} {test.Item.UserName} {test.Item.Certificates.Identity.Key.KeySize}: {failure.Message}");
            }
        });

        Assert.Equal(Cases, cases.Count);
        Assert.True(failures.IsEmpty, string.Join('\n', failures));
        Assert.Contains("user name 'edge' or its password", (await RefusalAsync(plain with { UserName = "edge", Password = "wrong" })).Message);
        await CheckTypesAndUnitsAsync(peer, plain);
    }

    private static OpcLink Link(OpcLinkOptions options) => new(options, TimeProvider.System, new LogBook());

    private static NodeAddress Node(string id) => NodeAddress.Parse(PeerServer.Node(id));

    private static async Task<Exception> RefusalAsync(OpcLinkOptions options)
    {
        await using var link = Link(options);
        return await Record.ExceptionAsync(() => link.ConnectAsync(default));
    }

    /// <summary>Each side starts as a stranger to the other, and each refusal names the file that ends it.</summary>
    private static async Task IntroduceAsync(PeerServer peer, PeerKind stack, CertificateStore[] stores, OpcLinkOptions plain)
    {
        foreach (var store in stores)
        {
            var options = plain with { Certificates = store };
            store.Trust(Assert.IsType<CertificateRefusedException>(await RefusalAsync(options)).RejectedFile);
            if (stack == PeerKind.NodeOpcua)
            {
                Assert.Contains($"does not trust our certificate. Add {store.Own.File}", (await RefusalAsync(options)).Message);
                await peer.TrustAsync(store.Own.File);
            }
        }
    }

    private static async Task ExerciseAsync(PeerServer peer, OpcLinkOptions options, string name)
    {
        await using var link = Link(options);
        await link.ConnectAsync(default);
        var plant = (await link.BrowseAsync(NodeAddress.Objects, default)).Single(entry => entry.Name == "Plant");
        var tag = (await link.BrowseAsync(plant.Node, default)).Single(entry => entry.Name == name).Node;
        var tags = link.Subscribe([tag], TimeSpan.FromMilliseconds(100));
        for (var value = 1; value <= 3; value++)
        {
            if (value > 1)
            {
                // Renewed on demand: with a short lifetime, a peer on a busy machine would drop the channel.
                await link.Live.Session.Channel.RequestTokenAsync(TokenRequest.Renew, default);
            }

            Assert.Equal(StatusCode.Good, await link.WriteAsync(tag, value));
            await tags.Shows(value);
        }

        Assert.Equal(3, await peer.GetAsync(name));
        Assert.True(link.Status is { Connected: true, Gaps: 0 });
    }

    private static async Task CheckTypesAndUnitsAsync(PeerServer peer, OpcLinkOptions options)
    {
        await using var link = Link(options);
        await link.ConnectAsync(default);
        var statuses = await link.WriteAsync([new(Node("Float"), 0.5), new(Node("Int16"), -7.4), new(Node("Boolean"), 1), new(Node("Probe"), 1)], default);
        Assert.Equal([true, true, true, false], statuses.Select(status => status.IsGood));
        Assert.Equal((0.5, -7, 1), (await peer.GetAsync("Float"), await peer.GetAsync("Int16"), await peer.GetAsync("Boolean")));

        var described = await link.DescribeAsync([Node("Float"), Node("Probe")], default);
        Assert.Equal(new(Node("Float"), default, "Float", "Nitrite", OpcDataType.Float, false, true, true, new(0.5, true, default), "0.5", "mg/L"), described[0]);
        Assert.False(described[1].Writable);

        // Several chunks each way.
        Assert.All(await link.ReadAsync([.. Enumerable.Repeat(Node("Float"), 6000)], default), value => Assert.Equal(0.5, value.Value));

        var tags = link.Subscribe([Node("Probe"), Node("Missing")], TimeSpan.FromMilliseconds(100));
        await peer.SetAsync("Probe", 4, good: false);
        await Wait.Until(() => tags[0].Status == StatusCode.BadSensorFailure && tags[1].Status == StatusCode.BadNodeIdUnknown);
    }
}
