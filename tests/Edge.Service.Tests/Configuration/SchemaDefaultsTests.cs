using System.Text.Json.Nodes;
using Edge.Service.Configuration;

namespace Edge.Service.Tests.Configuration;

public class SchemaDefaultsTests
{
    [Theory]
    [InlineData("CarbonPerNitrate", false)]
    [InlineData("Alpha", false)]
    [InlineData("Kp", true)]
    public void A_key_shows_a_default_only_if_writing_it_changes_nothing(string key, bool shown)
    {
        var keys = JsonNode.Parse(ConfigurationSchema.Text())!["definitions"]!["MethanolTuning"]!["properties"]!;

        Assert.Equal(shown, keys[key]!.AsObject().ContainsKey("default"));
    }
}
