using System.Text;
using CsCheck;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Service.Configuration;
using Edge.Service.Recording;

namespace Edge.Service.Tests.Configuration;

public class EdgeConfigurationTests
{
    private const string Sample = SampleConfiguration.Text;

    [Fact]
    public void The_annotated_sample_loads_and_each_of_its_loops_has_distinct_columns()
    {
        var loops = EdgeConfiguration.Parse(File.ReadAllText(Repository.File("appsettings.json")), connects: true).Loops;

        Assert.Equal(LoopTypes.All.Select(type => type.Name).Order(), loops.Select(loop => loop.Options.Type).Order());
        Assert.All(loops.Select(loop => new LoopRecord(loop.Create()).Layout), layout => Assert.Distinct(layout.Numbers.Select(column => column.Name).Concat(layout.Texts)));
    }

    [Theory]
    [InlineData("\"Target\"", "\"Traget\"", "Edge:Loops:postdn:Traget is not a known key. Did you mean Target?")]
    [InlineData("\"NitrateIn\"", "\"NitratIn\"", "Inputs:NitratIn is not a known key. Did you mean NitrateIn?")]
    [InlineData("\"NitrateIn\"", "\"Oxygen\"", "Inputs:Oxygen is no input of a loop of type Methanol")]
    [InlineData("\"m3/h\"", "\"m3\"", "Inputs:WaterFlow:Unit is 'm3', which is no unit for this tag. Use one of: m3/h, m3/d")]
    [InlineData("\"Max\": 120", "\"Max\": 0", "Output:Max is 0, which is not above Min (0)")]
    [InlineData("\"Max\": 120", "\"Max\": \"1,5\"", "Output:Max is '1,5', but must be a number")]
    [InlineData("\"Max\": 120", "\"Max\": \"NaN\"", "Output:Max is 'NaN', but must be a number")]
    [InlineData("\"MaxChangePerMinute\": 6", "\"MaxChangePerMinute\": 0", "MaxChangePerMinute is 0, but must be above 0.")]
    [InlineData("\"00:01:26.4\"", "60", "SamplePeriod is '60', but must be hours:minutes:seconds")]
    [InlineData("00:01:26.4", "00:00:00.05", "SamplePeriod is 00:00:00.0500000. Set it between")]
    [InlineData("\"Active\"", "1", "Mode is '1', but must be one of: Shadow, Active, Advisory.")]
    [InlineData("\"Methanol\"", "\"Methanl\"", "Type is 'Methanl', which is no loop type. Did you mean Methanol?")]
    [InlineData("\"Plc\": \"main\"", "\"Plc\": \"mian\"", "Plc is 'mian', which is not under Edge:Plcs.")]
    [InlineData("nsu=urn:p;s=AT102", "AT102", "Inputs:NitriteOut:Node is no node id.")]
    [InlineData("FC101.Heartbeat", "FC101.Remote", "which Output:Node of loop 'postdn' writes too")]
    [InlineData("\"Permit\": \"nsu=urn:p;s=FC101.Permit\",", "", "Handshake:Permit is missing, and an Active loop needs it.")]
    [InlineData("opc.tcp://", "http://", "Plcs:main:Endpoint is no OPC UA address.")]
    [InlineData("\"UserName\": \"edge\"", "\"PasswordFile\": \"no-such-file\"", "Plcs:main:PasswordFile names a file that cannot be read.")]
    [InlineData("\"Target\": 0.8", "\"Tuning\": { \"BedAera\": 1 }", "Tuning:BedAera is not a known key. Did you mean BedArea?")]
    [InlineData("\"Target\": 0.8", "\"Estimates\": { \"Nothing\": \"i=1\" }", "Estimates:Nothing is no estimate of this loop.")]
    [InlineData("\"Target\": 0.8", "\"Units\": [\"01\", \"02\"]", "Units gives a second loop named 'postdn'.")]
    [InlineData("\"Target\": 0.8", "\"Units\": \"01\"", "Units must be a list")]
    [InlineData("s=AT102", "s=AT{unit}", "Units is missing, but the loop uses {unit}.")]
    [InlineData("\"Edge\"", "\"Egde\"", "Egde is not a known key.")]
    [InlineData("\"Target\": 0.8,", "\"Target\": 0.8", "line 7")]
    public void A_wrong_key_is_named_with_what_would_be_right(string right, string wrong, string expected) =>
        Assert.Contains(Problems(Sample.Replace(right, wrong)), problem => problem.Contains(expected));

    [Fact]
    public void Units_repeat_a_loop_with_their_own_names_and_nodes()
    {
        var json = Sample.Replace("\"postdn\"", "\"filter{unit}\"").Replace("FC101", "FC{unit}").Replace("\"Target\": 0.8", "\"Units\": [\"01\", \"02\"]");

        var loops = EdgeConfiguration.Parse(json, connects: true).Loops;

        Assert.Equal([("filter01", "nsu=urn:p;s=FC01.Remote"), ("filter02", "nsu=urn:p;s=FC02.Remote")], loops.Select(loop => (loop.Name, loop.Options.Output!.Node)));
    }

    [Fact]
    public void The_environment_overrides_the_file_and_secrets_come_from_either()
    {
        using var folder = new ScratchFolder();
        folder.Write("secret", "from a file\r\n");
        Dictionary<string, string> environment = new() { ["EDGE__LOOPS__POSTDN__TARGET"] = "1.5", ["Edge__Plcs__main__PasswordFile"] = "secret", ["Edge__Influx__Token"] = "unused", ["Edge__Plcs__other__Password"] = "unused" };

        var configuration = EdgeConfiguration.Parse(Sample, folder.File("plant.json"), connects: true, environment);

        Assert.Equal((1.5, "from a file"), (configuration.Loops[0].Options.Target, configuration.Options.Plcs["main"].Password));
        Assert.Equal(folder.File("data"), configuration.Options.DataDirectory);
        Assert.Null(configuration.Options.Influx);
    }

    [Theory]
    [InlineData("utf-16")]
    [InlineData("utf-8")]
    [InlineData("latin1")]
    public void A_file_reads_the_same_in_any_encoding_that_an_editor_saves(string encoding)
    {
        using var folder = new ScratchFolder();
        File.WriteAllText(folder.File("plant.json"), Sample.Replace("m3/h", "m³/d").ReplaceLineEndings("\r\n"), Encoding.GetEncoding(encoding));

        Assert.Equal("m³/d", EdgeConfiguration.Load(folder.File("plant.json")).Loops[0].Options.Inputs[Role.WaterFlow].Unit);
    }

    [Fact]
    public void Any_value_at_any_key_gives_a_configuration_or_a_message()
    {
        var keys = Setting.Parse("", EdgeConfiguration.BuiltIn, []).Flatten().Select(pair => pair.Key.Split(':')).ToArray();
        var values = Gen.OneOfConst("", " ", "-1", "0", "1e400", "1e300", "true", "x", "{unit}", "99999.99999:99:99", "i=1", "\0");
        Gen.Select(Gen.OneOfConst(keys), Gen.Int[0, 2], values).Check(
            change =>
            {
                var (key, up, value) = change;
                var error = Record.Exception(() => EdgeConfiguration.Parse(EdgeConfiguration.BuiltIn, null, true, [new(string.Join("__", key.Take(Math.Max(2, key.Length - up))), value)]));
                Assert.True(error is null or UsageException, $"{error}");
            },
            cases: 400);
    }

    private static IReadOnlyList<string> Problems(string json) => Assert.Throws<UsageException>(() => EdgeConfiguration.Parse(json, "plant.json", connects: true)).Problems;
}
