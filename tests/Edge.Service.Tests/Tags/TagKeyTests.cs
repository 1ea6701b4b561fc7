using CsCheck;
using Edge.Control.Loops;
using Edge.Control.Signals;
using Edge.Control.Tags;
using Edge.Opc;
using Edge.Service.Configuration;
using Edge.Service.Links;
using Edge.Service.Recording;
using Edge.Service.Tags;

namespace Edge.Service.Tests.Tags;

public class TagKeyTests
{
    private const string Tenths = "{ 'RawMin': 0, 'RawMax': 100, 'Min': 0, 'Max': 10 }";

    private const string Lane = $$"""
        { 'Edge': {
          'Plcs': { 'main': { 'Endpoint': 'opc.tcp://127.0.0.1:4840', 'Standby': 'opc.tcp://127.0.0.1:4841', 'Running': { 'Node': 's=Clock', 'Bit': 7 } } },
          'Loops': { 'lane{unit}': {
            'Type': 'Aeration', 'Mode': 'Active', 'Units': ['1'],
            'Inputs': { 'ammoniumOut': { 'Node': 's=AI{unit}', 'Index': 2, 'Healthy': { 'Node': 's=Fault{unit}', 'Invert': true },
                                         'Lab': { 'Value': { 'Node': 's=Lab{unit}', 'Field': 'Result' }, 'Time': { 'Node': 's=Lab{unit}', 'Field': 'Taken' } } } },
            'Output': { 'Node': 's=SP{unit}', 'Index': 0, 'Min': 0.5, 'Max': 3, 'Scale': {{Tenths}} },
            'Zones': { 'Tank3': { 'Node': 's=SP{unit}', 'Index': 1, 'Applied': { 'Node': 's=SP{unit}', 'Index': 11 } } },
            'Estimates': { 'Forecast1h': { 'Node': 's=Shown{unit}', 'Index': 4 } },
            'handshake': { 'PERMIT': { 'Node': 's=Word{unit}', 'Bit': 3 }, 'Wash': 's=Wash', 'Applied': { 'Node': 's=SP{unit}', 'Index': 10 },
                           'Heartbeat': { 'Node': 's=Out{unit}', 'Index': 0 }, 'Request': { 'Node': 's=Out{unit}', 'Index': 1 } } } } } }
        """;

    private static readonly OpcAddress Node = OpcAddress.Parse("s=Tag");

    [Fact]
    public void The_keys_reach_every_tag_of_every_unit_and_survive_in_a_saved_state()
    {
        var configuration = Parse();
        var saved = SavedLoop.Read(new SavedLoop("lane1", default, default, 0, configuration.Loops[0].Options, []).WithBytes(bytes => bytes.ToArray()));

        string[] expected =
        [
            "s=AI1, Index 2", "s=Fault1 inverted", "s=Lab1, Field Result", "s=Lab1, Field Taken", "s=SP1, Index 0 scaled", "s=Word1, Bit 3", "s=SP1, Index 10 scaled",
            "s=Out1, Index 0", "s=Out1, Index 1", "s=Wash", "s=SP1, Index 1 scaled", "s=SP1, Index 11 scaled", "s=Shown1, Index 4",
        ];
        Assert.Equal(expected, LoopNodes.Of(saved.Options).Select(node => node.Tag).OfType<PlcTag>().Select(tag => $"{tag.Address}{(tag.Invert ? " inverted" : "")}{(tag.Scale is null ? "" : " scaled")}"));
        Assert.Equal("s=Clock, Bit 7", $"{configuration.Options.Plcs["main"].RunningNode.Address}");
    }

    [Fact]
    public void The_recycle_and_its_read_back_take_its_own_scale_and_never_the_output_s()
    {
        var loop = new LoopOptions { Output = new() { Scale = Scale(0, 1, 0, 1) }, Recycle = new() { Node = "s=R", Applied = "s=A", Index = 2 } };
        Assert.Equal((new PlcTag(new OpcAddress(NodeAddress.Parse("s=R").With(new(2)))), null), (LoopNodes.Tag(loop, NodeUse.Setpoint, "Recycle"), LoopNodes.Tag(loop, NodeUse.Applied, "Recycle").Scale));

        loop.Recycle.Scale = Scale(0, 27648, 0, 5000);
        Assert.Equal(new PlcTag(OpcAddress.Parse("s=A"), Scale: loop.Recycle.Scale), LoopNodes.Tag(loop, NodeUse.Applied, "Recycle"));
    }

    [Theory]
    [InlineData("'Index': 0, 'Min'", "'Index': 0, 'Bit': 1, 'Min'", "Output:Bit cannot be used on a tag that Edge writes")]
    [InlineData("'s=Out{unit}', 'Index': 1", "'s=Ask', 'Field': 'Request'", "Handshake:Request:Field cannot be used on a tag that Edge writes")]
    [InlineData("'Index': 2", "'Index': 2, 'Invert': true", "Inputs:AmmoniumOut:Invert is only for a flag")]
    [InlineData("'Index': 2", "'Index': -1", "Index is -1, but must be at least 0")]
    [InlineData("'Bit': 3", $"'Scale': {Tenths}", "Handshake:Permit:Scale is only for")]
    [InlineData("'Bit': 3", "'Bit': 64", "Bit is 64")]
    [InlineData("'Bit': 3", "'Bits': 3", "Bits is not a known key")]
    [InlineData("'Bit': 7", "'Invert': true", "Plcs:main:Running:Invert is only for a flag")]
    [InlineData("'Node': 's=Word{unit}', ", "", "PERMIT:Node is missing")]
    [InlineData("'RawMax': 100, ", "", "Scale:RawMax is missing")]
    [InlineData("'RawMax': 100", "'RawMax': 0", "Scale:RawMax is 0, and RawMin is 0")]
    [InlineData(":4841", ":4840", "Standby is the Endpoint again")]
    [InlineData("opc.tcp://127.0.0.1:4841", "plc2", "Standby is no OPC UA address")]
    [InlineData("'Index': 10", "'Index': 0", "Output:Node is s=SP1, Index 0, which the loop also reads as Handshake:Applied")]
    [InlineData("'Index': 11", "'Index': 1", "Zones:Tank3:Node is s=SP1, Index 1, which the loop also reads as Zones:Tank3:Applied")]
    [InlineData("'s=Shown{unit}', 'Index': 4", "'s=AI1'", "also reads as Inputs:AmmoniumOut:Node")]
    [InlineData("'s=Shown{unit}', 'Index': 4", "'s=Word1'", "also reads as Handshake:Permit")]
    [InlineData("'s=Shown{unit}', 'Index': 4", "'s=Wash'", "also reads as Handshake:Wash")]
    [InlineData("'s=Shown{unit}', 'Index': 4", "'s=Fault1'", "also reads as Inputs:AmmoniumOut:Healthy")]
    [InlineData("'s=Shown{unit}', 'Index': 4", "'s=Clock'", "Running is s=Clock, Bit 7, which Estimates:Forecast1h of loop")]
    [InlineData("'s=Shown{unit}', 'Index': 4", "'s=Out1'", "which Handshake:Heartbeat of loop")]
    [InlineData("'s=Out{unit}', 'Index': 1", "'s=Out1', 'Index': 0", "Request is s=Out1, Index 0, which Handshake:Heartbeat of loop")]
    public void A_key_that_cannot_work_is_refused_by_name(string right, string wrong, string problem) =>
        Assert.Contains(Assert.Throws<UsageException>(() => Parse(right, wrong)).Problems, found => found.Contains(problem));

    [Theory]
    [InlineData("'Index': 2", "'Index': 3", "Inputs:AmmoniumOut")]
    [InlineData("'RawMax': 100", "'RawMax': 1000", "Output Zones:Tank3")]
    [InlineData("'Invert': true", "'Bit': 1", "")]
    public void Another_part_or_scale_is_another_signal_to_what_was_learned(string before, string now, string keys) =>
        Assert.Equal(keys, string.Join(' ', ChangedKeys.Between(Parse().Loops[0].Options, Parse(before, now).Loops[0].Options, new() { NumberHandling = System.Text.Json.Serialization.JsonNumberHandling.AllowNamedFloatingPointLiterals })));

    [Fact]
    public void What_is_written_through_any_scale_reads_back_within_the_limits_and_half_a_count() =>
        Gen.Select(Gen.Int[-5000, 5000], Gen.Int[100, 20_000], Gen.Bool, Gen.Double[0.5, 500], Gen.Double.Unit).Check(test =>
        {
            var (rawMin, span, falls, max, share) = test;
            var tag = new PlcTag(Node, Scale: Scale(rawMin, rawMin + (falls ? -span : span), 0, max));
            var (low, high, count) = (0.1 * max, 0.9 * max, max / span);
            foreach (var value in new[] { low, high, low + (share * (high - low)) })
            {
                var write = tag.Write(value, low, high);
                Assert.True(OpcDataType.Int16.TryFit(write.Value, write.Min, write.Max, out var raw));
                var back = tag.Read(Good(raw)).Value;
                Assert.InRange(back, low - 1e-9, high + 1e-9);
                Assert.InRange(Math.Abs(back - value), 0, (value - low > count && high - value > count ? 0.5001 : 1) * count);
            }
        }, cases: 500);

    [Theory]
    [InlineData(32_767, double.NaN)]
    [InlineData(-32_768, double.NaN)]
    [InlineData(65_535, double.NaN)]
    [InlineData(27_648, 50)]
    [InlineData(-3456, -6.25)]
    public void A_card_s_fault_code_is_no_reading_and_nothing_is_clamped(double raw, double value) =>
        Assert.Equal(value, new PlcTag(Node, Scale: Scale(0, 27_648, 0, 50)).Read(Good(raw)).Value);

    [Theory]
    [InlineData(double.NaN, true)]
    [InlineData(double.PositiveInfinity, true)]
    [InlineData(0, false)]
    public void Inverting_makes_no_flag_of_what_is_unusable_and_no_input_healthy(double value, bool good)
    {
        var (flag, reading) = (new PlcTag(Node, Invert: true), OpcAdapter.ReadingOf(new(value, true, good ? StatusCode.Good : StatusCode.UncertainLastUsableValue)));

        Assert.False(flag.Read(reading).IsNumber);
        Assert.False(new PlcTag(Node, Healthy: flag).Read(Good(5), reading).IsNumber);
    }

    private static Reading Good(double value) => new(value);

    private static ScaleOptions Scale(double rawMin, double rawMax, double min, double max) => new() { RawMin = rawMin, RawMax = rawMax, Min = min, Max = max };

    private static EdgeConfiguration Parse(string right = "Edge", string wrong = "Edge") => EdgeConfiguration.Parse(Lane.Replace(right, wrong).Replace('\'', '"'), connects: true);
}
