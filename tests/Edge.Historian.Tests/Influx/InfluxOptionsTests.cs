using System.ComponentModel.DataAnnotations;
using Edge.Historian.Influx;

namespace Edge.Historian.Tests.Influx;

public sealed class InfluxOptionsTests
{
    [Theory]
    [InlineData("https://historian/influx/", 2, "plant", "secret", null, "")]
    [InlineData("http://historian", 3, null, "secret\n", null, "")]
    [InlineData("http://historian", 1, null, null, "edge", "")]
    [InlineData("historian:8086", 2, null, null, null, "Url Organization")]
    [InlineData("http://edge:secret@historian", 1, null, null, null, "Url")]
    [InlineData("http://historian?token=secret", 3, null, null, null, "Url")]
    [InlineData("http://historian", 1, null, "secret", null, "Token")]
    [InlineData("http://historian", 3, null, "secret\nsecret", "edge", "Token UserName")]
    public void Each_wrong_key_is_named_without_its_value(string url, int version, string? organization, string? token, string? user, string keys)
    {
        var options = new InfluxOptions { Url = url, Version = version, Organization = organization, Bucket = "edge", Token = token, UserName = user };

        var problems = options.Validate(new ValidationContext(options)).ToList();

        Assert.Equal(keys, string.Join(' ', problems.SelectMany(problem => problem.MemberNames)));
        Assert.DoesNotContain(problems, problem => problem.ErrorMessage.Contains("secret"));
    }
}
