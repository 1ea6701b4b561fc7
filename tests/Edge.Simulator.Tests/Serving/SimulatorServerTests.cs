using System.Net;
using Edge.Opc;
using Edge.Opc.Client;
using Edge.Opc.Security;
using Edge.Simulator.Plant;
using Edge.Simulator.Serving;
using Microsoft.Extensions.Logging.Abstractions;
using static Edge.Simulator.Tests.Serving.ServedPlant;

namespace Edge.Simulator.Tests.Serving;

public class SimulatorServerTests
{
    [Fact]
    public async Task In_lockstep_every_tag_arrives_with_its_tick_and_equals_the_plant_in_process()
    {
        var options = Lockstep("bad:Aeration.AmmoniumIn,at=5m,for=5m") with { Duration = TimeSpan.FromMinutes(40) };
        var twin = new SimulatedPlant(options.Plant);
        await using var served = await StartAsync(options);
        for (var minute = 0; minute <= 40; minute++)
        {
            var tags = await served.MinuteAsync(minute);
            Assert.All(twin.Tags, tag => Assert.True(tag.Good ? tags[tag.Name].Value == tag.Value : tags[tag.Name].Status == StatusCode.BadSensorFailure, tag.Name));
            foreach (var (name, value) in new[] { ("Denitrifier.Remote", 30 + minute), ("Denitrifier.Heartbeat", minute + 1) })
            {
                twin.Write(name, value);
                await served.WriteAsync(name, value);
            }

            Assert.False(served.Running.IsCompleted);
            await served.AcknowledgeAsync(minute);
            twin.Advance(TimeSpan.FromMinutes(1));
        }

        await served.Running;
        Assert.Equal(69, (await served.MinuteAsync(40))["Denitrifier.Applied"].Value);
    }

    [Fact]
    public async Task Only_the_present_time_is_an_acknowledgement()
    {
        await using var served = await StartAsync(Lockstep());
        foreach (var minute in new[] { 1, -1, 0, 0, 0, 2, 0, 5 })
        {
            await served.AcknowledgeAsync(minute);
        }

        Assert.Equal(0, (await served.MinuteAsync(1))["Clock.Speed"].Value);
        Assert.Equal(Start + 60, served.Server.Time.ToUnixTimeSeconds());
    }

    [Fact]
    public async Task A_paced_plant_waits_for_nobody()
    {
        await using var served = await StartAsync(Lockstep() with { Speed = 6000, Duration = TimeSpan.FromMinutes(10) });
        await served.Running;

        Assert.Equal(6000, (await served.MinuteAsync(10))["Clock.Speed"].Value);
    }

    [Fact]
    public async Task The_clock_works_while_the_PLC_is_stopped_and_refuses_writes()
    {
        await using var served = await StartAsync(Lockstep("stop", "refuse-writes"));
        var before = await served.MinuteAsync(0);

        Assert.Equal(StatusCode.BadUserAccessDenied, await served.WriteAsync("Aeration.Heartbeat", 1));
        Assert.Equal(StatusCode.Good, await served.AcknowledgeAsync(0));
        Assert.Equal(before["Plc.Running"], (await served.MinuteAsync(1))["Plc.Running"]);
    }

    [Theory]
    [InlineData("cut-link,at=1m,for=10m")]
    [InlineData("restart,at=1m,for=10m")]
    [InlineData("cut-link,at=1m,for=10m", "restart,at=3m,for=2m")]
    public async Task Without_a_link_a_lockstep_plant_runs_on_alone_and_then_waits_again(params string[] faults)
    {
        await using var served = await StartAsync(Lockstep(faults));
        await served.AcknowledgeAsync(0);
        await served.MinuteAsync(11);
        await Wait.Until(async () => (await served.AcknowledgeAsync(11)).IsGood);
        await served.MinuteAsync(12);

        Assert.True(served.Link.Status.Connections > 1);
        Assert.Equal(Start + 12 * 60, served.Server.Time.ToUnixTimeSeconds());
    }

    [Fact]
    public async Task Tags_stand_in_folders_with_their_types_units_and_access()
    {
        await using var served = await StartAsync(Lockstep());
        var entries = await served.Link.BrowseAsync(Node("Aeration.Tank5"), default);
        var tags = await served.Link.DescribeAsync([Node("Denitrifier.Remote"), Node("Denitrifier.Permit"), Node("Denitrifier.Heartbeat")], default);

        Assert.Equal(["Oxygen", "AirFlow", "Remote", "Applied"], entries.Select(entry => entry.Name));
        Assert.Equal([(OpcDataType.Float, "kg/h", true), (OpcDataType.Boolean, null, false), (OpcDataType.Int16, null, true)], tags.Select(tag => (tag.DataType, tag.Unit, tag.Writable)));
    }

    [Fact]
    public async Task By_default_it_is_secure_and_accepts_a_client_that_it_has_never_seen()
    {
        using var data = new ScratchFolder();
        await using var server = new SimulatorServer(new SimulatorOptions { Port = 0, DataDirectory = data.Path });
        server.Start();

        await ConnectAsync(server, new CertificateStore(data.File("pki")));
        await Assert.ThrowsAnyAsync<OpcException>(() => ConnectAsync(server, null));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task Whichever_starts_first_the_service_is_trusted_and_a_stranger_or_a_wrong_password_is_not(bool serviceFirst)
    {
        using var data = new ScratchFolder();
        var (service, stranger) = (new CertificateStore(data.File("pki")), new CertificateStore(data.File("stranger")));
        _ = serviceFirst ? service.Own : null;
        await using var server = new SimulatorServer(new SimulatorOptions { Port = 0, DataDirectory = data.Path, TrustedOnly = true, Login = new NetworkCredential("edge", "right") });
        server.Start();
        stranger.Trust(data.File("simulator/pki/own/certs/certificate.der"));

        await ConnectAsync(server, service, "right");
        await Assert.ThrowsAnyAsync<OpcException>(() => ConnectAsync(server, service, "wrong"));
        await Assert.ThrowsAnyAsync<OpcException>(() => ConnectAsync(server, service));
        await Assert.ThrowsAnyAsync<OpcException>(() => ConnectAsync(server, stranger, "right"));
    }

    private static async Task ConnectAsync(SimulatorServer server, CertificateStore certificates, string password = null)
    {
        var options = new OpcLinkOptions
        {
            Endpoint = server.Endpoint,
            Security = certificates is null ? SecurityPolicy.None : SecurityPolicy.Basic256Sha256,
            Certificates = certificates,
            UserName = password is null ? null : "edge",
            Password = password,
            RequestTimeout = TimeSpan.FromSeconds(30),
        };
        await using var link = new OpcLink(options, TimeProvider.System, NullLogger.Instance);
        await link.ConnectAsync(default);
        Assert.True((await link.ReadAsync([Node("Aeration.WaterFlow")], default))[0].IsUsable);
    }
}
