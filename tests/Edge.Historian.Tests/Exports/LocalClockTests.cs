using Edge.Historian.Exports;

namespace Edge.Historian.Tests.Exports;

public sealed class LocalClockTests
{
    private const string Autumn = "2025-10-26", Spring = "2025-03-30";
    private static readonly ExportOptions Paris = new() { TimeZone = "europe/paris" };

    [Theory]
    [InlineData("01:30 02:00 02:30 02:00 02:30 03:00", new double[] { 0, 1, 2, 3, 4, 5 })]
    [InlineData("03:00 02:30 02:00 02:30 02:00 01:30", new double[] { 5, 4, 3, 2, 1, 0 })]
    [InlineData("01:30 02:00 02:00 02:30 02:30 03:00", new double[] { 0, 1, 3, 2, 4, 5 })]
    public void The_repeated_hour_is_unfolded_in_a_file_that_is_in_order_reversed_or_sorted_by_local_time(string clocks, double[] expected)
    {
        var record = Export.Read(Day(Autumn, clocks), Paris);
        Assert.Equal(["23:30", "00:00", "00:30", "01:00", "01:30", "02:00"], record.Clocks());
        Assert.Equal(expected, record.Column("a").Values);
        Assert.Empty(record.Warnings);
    }

    [Fact]
    public void A_repeated_hour_with_one_pass_is_warned_of() =>
        Assert.Contains("may be an hour off", Assert.Single(Export.Read(Day(Autumn, "01:30 02:00 02:30 03:00"), Paris).Warnings));

    [Fact]
    public void A_shuffled_repeated_hour_is_left_out_aloud()
    {
        var record = Export.Read(Day(Autumn, "01:00 01:30 02:30 02:00 02:30 02:00 03:00"), Paris);
        Assert.Equal([0, 1, 6], record.Column("a").Values);
        Assert.Contains("left out", Assert.Single(record.Warnings));
    }

    [Fact]
    public void A_repeated_hour_without_a_zone_is_refused() => Assert.Contains("--time-zone", Export.Refusal(Day(Autumn, "01:30 02:00 02:30 02:00 02:30 03:00")));

    [Fact]
    public void Other_stamps_without_a_zone_are_read_as_UTC_aloud() => Assert.Contains("read as UTC", Assert.Single(Export.Read(Day(Spring, "01:30 02:00")).Warnings));

    [Fact]
    public void The_skipped_hour_leaves_no_gap() => Assert.Equal(["00:30", "01:00"], Export.Read(Day(Spring, "01:30 03:00"), Paris).Clocks());

    [Fact]
    public void A_time_in_the_skipped_hour_is_refused_and_the_offset_that_it_suggests_works()
    {
        Assert.Contains("--time-zone +01:00", Export.Refusal(Day(Spring, "01:30 02:00"), Paris));
        Assert.Equal(["00:30", "01:00"], Export.Read(Day(Spring, "01:30 02:00"), new ExportOptions { TimeZone = "+01:00" }).Clocks());
    }

    [Fact]
    public void A_city_alone_is_answered_with_its_zone() => Assert.Contains("America/Denver,", Export.Refusal(Day(Spring, "01:30"), new ExportOptions { TimeZone = "Denver" }));

    private static string Day(string date, string clocks) => "time,a¶" + string.Concat(clocks.Split(' ').Select((clock, i) => $"{date} {clock},{i}¶"));
}
