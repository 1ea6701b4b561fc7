using Edge.Control.Signals;

namespace Edge.Host.Tests.Tags;

/// <summary>An Advisory loop against asyncua, which counts every write. The permit stands, and every tag of an Active loop is named.</summary>
public sealed class AdvisoryTests(PeerPlcs peers) : IClassFixture<PeerPlcs>
{
    [Fact]
    public async Task It_writes_its_estimates_and_its_status_and_nothing_else_through_a_fault_and_a_stop()
    {
        await using var bench = await AdvisingAsync("Float");
        await bench.AddAsync("Tenths", "Int16", 0);
        await bench.AddAsync("Request", "Boolean", 0);
        bench.Configure("""
            "Estimates": { "NitriteEstimate": { "Node": 'Tenths', "Scale": { "RawMin": 0, "RawMax": 100, "Min": 0, "Max": 10 } } },
            "Tuning": { "BedArea": 100, "BedDepth": 3 }, "Handshake": { "Request": 'Request' }
            """);
        await bench.WritesAsync();
        Assert.Empty((await bench.CheckAsync()).Problems);
        Assert.Empty(await bench.WritesAsync());

        await bench.StartAsync();
        await Wait.Until(async () => await bench.GetAsync("Proposed") is > 0 and <= 120 && await bench.GetAsync("Status") == 0);
        Assert.Equal("Advisory", bench.State);

        await bench.SetAsync("Flow", -100);
        await Wait.Until(async () => await bench.GetAsync("Status") == 1);
        Assert.Equal((double.NaN, short.MinValue), (await bench.GetAsync("Proposed"), await bench.GetAsync("Tenths")));

        await bench.SetAsync("Flow", 800);
        await Wait.Until(async () => await bench.GetAsync("Proposed") > 0 && await bench.GetAsync("Status") != 1);
        await bench.StopAsync();

        Assert.Equal((double.NaN, 1), (await bench.GetAsync("Proposed"), await bench.GetAsync("Status")));
        var writes = await bench.WritesAsync();
        Assert.Equal(["Proposed", "Status", "Tenths"], writes.Keys.Order());
        Assert.All(writes.Values, count => Assert.InRange(count, 4, int.MaxValue));
    }

    [Theory]
    [InlineData("UInt16", "", ushort.MaxValue)]
    [InlineData("Float", "\"UnknownEstimate\": -9999", -9999)]
    public async Task An_estimate_that_is_not_known_takes_the_place_of_the_last_number(string type, string keys, double shown)
    {
        await using var bench = await AdvisingAsync(type);
        bench.Configure(keys);
        await bench.SetAsync("Proposed", 33);
        await bench.SetAsync("Flow", -100);

        await bench.StartAsync();
        await bench.Shows(Role.WaterFlow, -100);

        await Wait.Until(async () => await bench.GetAsync("Proposed") == shown);
    }

    [Fact]
    public async Task Check_fails_only_the_tags_that_it_would_write()
    {
        await using var bench = await AdvisingAsync("UInt16");
        bench.Configure("""  "UnknownEstimate": -1, "Handshake": { "Heartbeat": 'Missing' }  """);

        var (problems, warnings, _) = await bench.CheckAsync();

        Assert.Matches("Estimates:Setpoint .* UInt16 cannot hold -1", Assert.Single(problems));
        Assert.Matches("Handshake:Heartbeat .* once the loop is Active", Assert.Single(warnings));
    }

    private async Task<TagBench> AdvisingAsync(string type)
    {
        var bench = await TagBench.OnAsync(await peers.GetAsync(PeerKind.Asyncua));
        await bench.AddAsync("Proposed", type, 0);
        await bench.AddAsync("Status", "Int16", -1);
        bench.Configure("""
            "Mode": "Advisory", "Estimates": { "Setpoint": 'Proposed' }, "Handshake": { "Status": 'Status' },
            "Inputs": { "WaterFlow": { "FallbackFor": "00:00:00.4" } }
            """);
        return bench;
    }
}
