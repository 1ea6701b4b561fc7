namespace Edge.Historian.Tests.Exports;

public sealed class RowFilterTests
{
    private const string T1 = "2025-01-01T00:00Z", T2 = "2025-01-01T00:15Z";
    private const string Lanes = $"time,Lane,a¶{T1},North,1¶{T1},South,2¶{T2},North,3¶{T2},South,4¶";

    [Fact]
    public void One_place_s_rows_read_as_if_they_were_the_whole_file()
    {
        var record = Export.Read(Lanes, new() { Where = ["lane = south"] });
        Assert.Equal(["a"], record.Names());
        Assert.Equal([2, 4], record.Numbers());
    }

    [Theory]
    [InlineData("Lane=East", "'Lane' holds 'North', 'South'")]
    [InlineData("Basin=North", "--where Basin names no column")]
    [InlineData("North", "COL=TEXT")]
    public void A_condition_that_picks_nothing_is_refused(string condition, string words) =>
        Assert.Contains(words, Export.Refusal(Lanes, new() { Where = [condition] }));
}
