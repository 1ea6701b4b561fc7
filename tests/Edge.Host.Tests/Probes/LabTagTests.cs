using Edge.Control.Signals;
using Edge.Historian.Journal;
using Edge.Host.Tests.Running;
using Edge.Opc;
using Edge.Opc.Binary;
using Edge.Service.Configuration;

namespace Edge.Host.Tests.Probes;

public sealed class LabTagTests
{
    [Fact]
    public async Task A_time_tag_may_be_a_DateTime_whose_earliest_value_stands_for_no_sample()
    {
        using var folder = new ScratchFolder();
        await using var plc = new MockPlc();
        plc.Add("LabValue", 0.75);
        plc.Add("LabTime", 0);
        SetTime(0);
        var tag = $"nsu={MockPlc.Namespace};s=";
        var loop = MockPlc.Loop().Replace("s=NitriteOut\"", $$"""s=NitriteOut", "Lab": { "Value": "{{tag}}LabValue", "Time": "{{tag}}LabTime" }""");
        var config = folder.Write("plant.json", plc.Configuration($"\"postdn\": {loop}"));
        Assert.Empty((await Cli.Result("check", "--config", config)).GetProperty("problems").EnumerateArray());
        await using var host = await plc.Clock.StartAsync(EdgeConfiguration.Load(config, connects: true));
        await plc.Gets("Heartbeat", 3);

        var taken = DateTimeOffset.UtcNow;
        SetTime(taken.ToFileTime());

        var journal = new JournalReader(folder.File("data"));
        await Wait.Until(() => journal.Events().Any(happening => happening.Code == "sample"));
        var line = host.Service.Loops.Single().Inspect((control, _) => control.Inputs.Single(input => input.Role == Role.NitriteOut).Watch.Lines.Single());
        Assert.Equal((taken.ToUnixTimeSeconds(), 0.75), (line.Time.ToUnixTimeSeconds(), line.Value));
        Assert.Single(journal.Events(), happening => happening.Code == "sample");

        void SetTime(long ticks)
        {
            using var batch = plc.Server.Batch();
            plc["LabTime"].Node.DataType = (uint)OpcDataType.DateTime;
            plc.Server.Space.Set(plc["LabTime"].Node, Variant.Of(new UaTime(ticks)));
        }
    }
}
