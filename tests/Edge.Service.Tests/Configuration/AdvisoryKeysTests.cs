using Edge.Service.Configuration;

namespace Edge.Service.Tests.Configuration;

public class AdvisoryKeysTests
{
    private const string Shown = "'Estimates': { 'Setpoint': 's=Shown' }";

    [Fact]
    public void It_needs_no_output_and_no_handshake() => Assert.Single(Parse(Shown).Loops);

    [Theory]
    [InlineData("'Target': 2", "Estimates is missing, so this Advisory loop has nothing to write.")]
    [InlineData(Shown + ", 'Output': { 'Node': 's=Shown', 'Max': 3 }", "which is also Output:Node, and an Advisory loop never writes that.")]
    [InlineData("'Handshake': { 'Status': 's=Beat', 'Heartbeat': 's=Beat' }", "which is also Handshake:Heartbeat")]
    [InlineData("'Estimates': { 'Setpoint': 's=Probe' }", "which the loop also reads as Inputs:AmmoniumOut:Node")]
    [InlineData("'Estimates': { 'Setpoint': 's=Running' }", "which Estimates:Setpoint of loop 'lane' writes.")]
    public void It_is_refused_with_nothing_to_write_or_a_tag_that_has_another_use(string keys, string expected) =>
        Assert.Contains(expected, Assert.Throws<UsageException>(() => Parse(keys)).Message);

    private static EdgeConfiguration Parse(string keys) => EdgeConfiguration.Parse(
        $$"""
        { 'Edge': { 'Plcs': { 'main': { 'Endpoint': 'opc.tcp://127.0.0.1:4840', 'Running': 's=Running' } }, 'Loops': { 'lane': {
          'Type': 'Aeration', 'Mode': 'Advisory', 'Inputs': { 'AmmoniumOut': { 'Node': 's=Probe' } }, {{keys}} } } } }
        """.Replace('\'', '"'),
        connects: true);
}
