namespace Edge.Opc.Tests;

public class EndpointUrlTests
{
    [Theory]
    [InlineData("opc.tcp://plc_1", "opc.tcp://plc_1:4840")]
    [InlineData(" OPC.TCP://10.0.0.1:62541/UA/Server ", "opc.tcp://10.0.0.1:62541/UA/Server")]
    [InlineData("opc.tcp://[::1]:4841", "opc.tcp://[::1]:4841")]
    public void A_URL_keeps_its_path_and_gets_the_standard_port(string text, string expected)
    {
        Assert.True(EndpointUrl.TryParse(text, out var url, out _));
        Assert.Equal(expected, url.ToString());
    }

    [Theory]
    [InlineData("http://plc", "does not start with opc.tcp://")]
    [InlineData("opc.tcp://plc:99999", "no valid host and port")]
    [InlineData("opc.tcp://", "no valid host and port")]
    [InlineData("opc.tcp://edge:xyzzy@plc:4840", "must not hold a user name or password")]
    [InlineData("tcp://edge:xyzzy@plc:port", "must not hold a user name or password")]
    public void A_wrong_URL_is_refused_without_repeating_a_password(string text, string words)
    {
        Assert.False(EndpointUrl.TryParse(text, out _, out var problem));
        Assert.Contains(words, problem);
        Assert.DoesNotContain("xyzzy", problem);
    }
}
