using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace Edge.Host.Tests.Simulation;

public class SimulateCommandTests
{
    private static readonly string[] Simulate = ["simulate", "--port", "0", "--security", "None"];

    [Fact]
    public async Task It_runs_its_days_and_reports_the_faults_of_flags_and_scenario()
    {
        var call = await Cli.Run([
            .. Simulate, "--json", "--speed", "100000", "--start", "2026-03-01T07:00+01:00", "--days", "0.0625",
            "--fault", "stop,at=10m,for=5m", "--fault", "restart,at=30m", "--scenario", Repository.Reference("formats/scenario-1.json")]);

        Assert.Equal(0, call.ExitCode);
        Assert.Equal("2026-03-01T07:30:00+00:00", call.Json.GetProperty("end").GetString());
        Assert.Contains("2026-03-01 06:15:00Z  Fault ends: stop", call.Error);
        Assert.Contains("2026-03-01 06:30:00Z  Fault begins: restart", call.Error);
        Assert.Contains("2026-03-01 07:00:00Z  Fault begins: drift:Aeration.AmmoniumOut", call.Error);
    }

    [Fact]
    public async Task Every_wrong_flag_is_named_at_once()
    {
        (string Flag, string Value)[] wrong =
        [
            ("--port", "70000"), ("--bind", "plant"), ("--security", "3"), ("--speed", "0"), ("--days", "NaN"), ("--start", "Monday"), ("--seed", "x"),
            ("--sample-period", "60"), ("--influent", "absent.csv"), ("--scenario", "absent.json"), ("--fault", "melt"), ("--password-file", "absent.txt"),
        ];
        var call = await Cli.Run(["simulate", "--json", .. wrong.SelectMany(pair => new[] { pair.Flag, pair.Value })]);

        Assert.Equal(2, call.ExitCode);
        Assert.Equal(wrong.Select(pair => pair.Flag).Order(), call.Json.GetProperty("problems").EnumerateArray().Select(problem => problem.GetString().Split(':')[0]).Order());
    }

    [Fact]
    public async Task A_fault_on_an_unknown_probe_is_refused_with_the_probes_that_exist()
    {
        var call = await Cli.Run([.. Simulate, "--fault", "stick:AT101"]);

        Assert.Equal(2, call.ExitCode);
        Assert.Contains("Denitrifier.NitriteOut", call.Error);
    }

    [Fact]
    public async Task A_port_that_is_taken_is_said_to_be()
    {
        using var other = new TcpListener(IPAddress.Loopback, 0);
        other.Start();
        var call = await Cli.Run("simulate", "--security", "None", "--port", $"{((IPEndPoint)other.LocalEndpoint).Port}");

        Assert.Equal(1, call.ExitCode);
        Assert.Contains("another program is using that port. Choose another with --port", call.Error);
    }

    [Theory]
    [InlineData("INT", "1")]
    [InlineData("TERM", "max")]
    public async Task A_signal_stops_it_cleanly(string signal, string speed)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs POSIX signals and GNU env.");

        // A shell's background jobs inherit an ignored SIGINT, which env undoes.
        string[] command = ["--default-signal=INT", "dotnet", Path.Combine(AppContext.BaseDirectory, "edge.dll"), .. Simulate, "--speed", speed];
        using var edge = Process.Start(new ProcessStartInfo(Outside.Program("env"), command) { RedirectStandardOutput = true });
        try
        {
            Assert.StartsWith("Listening on opc.tcp://127.0.0.1:", await edge.StandardOutput.ReadLineAsync());
            using var kill = Process.Start("sh", ["-c", $"kill -s {signal} {edge.Id}"]);
            await Wait.Until(() => edge.HasExited);

            Assert.Equal(0, edge.ExitCode);
            Assert.Contains("Stopped at plant time", await edge.StandardOutput.ReadToEndAsync());
        }
        finally
        {
            edge.Kill();
        }
    }
}
