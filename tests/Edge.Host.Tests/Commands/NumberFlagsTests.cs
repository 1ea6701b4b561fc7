namespace Edge.Host.Tests.Commands;

public class NumberFlagsTests
{
    [Theory]
    [InlineData("0,6", "0.6")]
    [InlineData("0.6", "0.6")]
    [InlineData("0,125", "0.125")]
    [InlineData("1200,5", "1200.5")]
    [InlineData("6e-1", "0.6")]
    public async Task A_point_and_a_comma_are_both_the_decimal_sign(string typed, string read)
    {
        // The range's refusal quotes the number as it was read.
        var call = await Cli.Run("report", $"--price=-{typed}");
        Assert.Contains($"--price is -{read}, but must be", call.Error);
    }

    [Theory]
    [InlineData("report", "--price", "1,200")]
    [InlineData("report", "--price", "1.200,5")]
    [InlineData("report", "--price", "NaN")]
    [InlineData("evaluate postdn", "--target", "1 200")]
    [InlineData("evaluate year", "--size", "1,100")]
    public async Task A_number_that_could_mean_two_things_or_none_is_refused_with_the_rule(string command, string flag, string typed)
    {
        var call = await Cli.Run([.. command.Split(' '), flag, typed]);

        Assert.Equal(2, call.ExitCode);
        Assert.Contains($"{flag} is '{typed}'. Write a number such as 0.6", call.Error);
    }
}
