using Edge.Simulator.Faults;
using Edge.Simulator.Plant;

namespace Edge.Host.Tests.Records;

/// <summary>examples/history.csv, and the page that starts from it.</summary>
public sealed class SampleHistoryTests
{
    private static readonly (string Name, string Unit, string Tag, string Format)[] Columns =
    [
        ("flow", "m3/h", "WaterFlow", "0"), ("nh4_in", "mg/L", "AmmoniumIn", "0.0"), ("nh4", "mg/L", "AmmoniumOut", "0.00"),
        ("do", "mg/L", "Tank5.Oxygen", "0.00"), ("do_setpoint", "mg/L", "Tank5.Applied", "0.0"), ("air", "Nm3/h", "AirFlow", "0"),
    ];

    [Fact]
    public async Task The_three_further_commands_of_the_manual_lead_from_the_sample_to_reports()
    {
        using var folder = new ScratchFolder();
        var block = File.ReadAllText(Repository.File("docs/your-history.md")).Split("```sh\n")[^1].Split("```")[0];
        var commands = block.Replace("\\\n", "").Split('\n', StringSplitOptions.RemoveEmptyEntries);
        string Place(string word) => word.EndsWith(".html", StringComparison.Ordinal) ? folder.File(word) : File.Exists(Repository.File(word)) ? Repository.File(word) : word;

        Assert.Equal(3, commands.Length);
        foreach (var command in commands)
        {
            var call = await Cli.Run([.. command.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Place)]);
            Assert.True(call.ExitCode == 0, call.Error);
        }

        Assert.Contains("Comm Fail", File.ReadAllText(folder.File("data.html")));
        Assert.Contains("The forecast beats the simple rules", File.ReadAllText(folder.File("forecast.html")));
        Assert.Contains("where the plant had 2 mg/L", File.ReadAllText(folder.File("replay.html")));
    }

    /// <summary>Two weeks of the simulated plant under its PLC's own control, saved as a French historian would.</summary>
    [Fact(Explicit = true)]
    public async Task The_simulator_writes_the_sample_anew()
    {
        string[] faults = ["bad:Aeration.AmmoniumOut,at=3d9h,for=3h", "stick:Aeration.AmmoniumIn,at=6d,for=8h", "spike:Aeration.WaterFlow,at=8d2h,for=6m"];
        var plant = new SimulatedPlant(new PlantOptions { Start = new DateTimeOffset(2025, 10, 19, 22, 0, 0, TimeSpan.Zero), Faults = [.. faults.Select(Fault.Parse)] });
        var paris = NodaTime.DateTimeZoneProviders.Tzdb["Europe/Paris"];
        List<string> lines = ["Simulated plant, aeration lane", "", $"Time;{string.Join(';', Columns.Select(c => c.Name))}", $";{string.Join(';', Columns.Select(c => c.Unit))}"];
        for (var row = 0; row < 14 * 288; row++)
        {
            plant.Advance(TimeSpan.FromMinutes(5));
            var cells = Columns.Select(c => plant[$"Aeration.{c.Tag}"] is { Good: true } tag ? tag.Value.ToString(c.Format, null).Replace('.', ',') : "Comm Fail");
            lines.Add($"{NodaTime.Instant.FromDateTimeOffset(plant.Time).InZone(paris).ToDateTimeUnspecified():dd/MM/yyyy HH:mm};{string.Join(';', cells)}");
        }

        File.WriteAllText(Repository.File("examples/history.csv"), string.Join('\n', lines) + '\n');
        Assert.Equal(14 * 288, (await Cli.Result("inspect", Repository.File("examples/history.csv"), "--time-zone", "Europe/Paris")).GetProperty("rows").GetInt32());
    }
}
