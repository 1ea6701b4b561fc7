using Edge.Service.Configuration;
using Edge.Service.Running;

namespace Edge.Service.Tests.Configuration;

public class ZoneInputTests
{
    private const string Meter = "'AirFlow': { 'Node': 's=Air{unit}', 'Unit': 'SCFM' }";

    [Fact]
    public void Each_unit_reads_its_own_tags_after_Applied()
    {
        var loop = Parse($"{Meter}, 'Oxygen': {{ 'Node': 's=Do{{unit}}' }}").Loops[1].Create();

        Assert.Equal(["AirFlow_first", "Oxygen_first"], loop.ZoneInputs.Select(input => input.Name));
        Assert.Equal(["s=Air2", "s=Do2"], LiveLoop.NodesRead(loop).TakeLast(2));
        Assert.Equal(loop.Readings.All.Length, LiveLoop.NodesRead(loop).Count());
        Assert.Contains(loop.Warnings(), warning => warning.StartsWith("Zones have air meters of their own, but not Output.", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("'AirFlow': { 'Node': 's=Air' }", "Zones:first:AirFlow:Unit is missing. Set it to the tag's unit: Nm3/h")]
    [InlineData("'AirFlow': { 'Unit': 'Nm3/h' }", "Zones:first:AirFlow:Node is missing.")]
    [InlineData("'AirFlow': 's=Air'", "Zones:first:AirFlow must be a section of keys")]
    [InlineData("'Oxygen': { 'Node': 's=Do', 'Unit': 'Nm3/h' }", "Zones:first:Oxygen:Unit is 'Nm3/h', which is no unit for this tag.")]
    [InlineData("'Oxygen': { 'Node': 's=Do', 'Min': 5, 'Max': 2 }", "Zones:first:Oxygen:Max is 2, which is not above Min (5).")]
    [InlineData("'Oxygen': { 'Node': 's=Do', 'Lab': { 'Tolerance': 1 } }", "Zones:first:Oxygen:Lab applies only to a concentration under Inputs.")]
    public void A_wrong_key_is_named(string keys, string expected) => Assert.Contains(expected, Assert.Throws<UsageException>(() => Parse(keys)).Message);

    private static EdgeConfiguration Parse(string keys) => EdgeConfiguration.Parse(
        $$"""
        { 'Edge': { 'Plcs': { 'main': { 'Endpoint': 'opc.tcp://127.0.0.1:4840' } }, 'Loops': { 'lane{unit}': {
          'Type': 'Aeration', 'Units': ['1', '2'], 'Inputs': { 'AmmoniumOut': { 'Node': 's=Probe{unit}' } },
          'Output': { 'Min': 0.5, 'Max': 3 }, 'Zones': { 'first': { {{keys}} } } } } } }
        """.Replace('\'', '"'),
        connects: true);
}
