using CsCheck;

namespace Edge.Opc.Tests;

public class NodeAddressTests
{
    [Theory]
    [InlineData("i=2259")]
    [InlineData("ns=3;s=\"DB 1\".\"Füllstand\"[2];x=1")]
    [InlineData("nsu=http://example.com/a%3Bb;i=4294967295")]
    [InlineData("nsu=urn:plc;g=09087e75-8e5e-499b-954f-f2a9603db28a")]
    [InlineData("ns=65535;b=AQID")]
    [InlineData("ns=3;latin1=\"DB 1\".\"Füllstand\"")]
    public void An_address_prints_as_it_is_written(string text) => Assert.Equal(text, NodeAddress.Parse(text).ToString());

    [Fact]
    public void Whatever_a_server_names_a_node_can_be_pasted_back() =>
        Gen.Select(Gen.String[Gen.Char["ab%3B25;= "], 1, 12], Gen.String[1, 12]).Check(names =>
        {
            var address = new NodeAddress(names.Item1, new(0, names.Item2));
            Assert.Equal(address, NodeAddress.Parse(address.ToString()));
        }, cases: 500);

    [Theory]
    [InlineData("FT101", "must start with s=, i=, g= or b=")]
    [InlineData("", "must start with")]
    [InlineData("nsu=urn:plc", "a semicolon and an identifier")]
    [InlineData("nsu=;s=a", "URI is empty")]
    [InlineData("ns=urn:plc;s=a", "a URI goes after nsu=")]
    [InlineData("ns=2;i=FT101", "a name goes after s=")]
    [InlineData("ns=2;s=", "nothing follows s=")]
    [InlineData("ns=2;g=12", "GUID")]
    [InlineData("ns=2;b=*", "Base64")]
    [InlineData("ns=2;latin1=Ω", "letters of Latin-1")]
    public void A_malformed_address_is_refused_with_what_is_wrong(string text, string words)
    {
        Assert.False(NodeAddress.TryParse(text, out _, out var problem));
        Assert.Contains(words, problem);
    }
}
