using Edge.Historian.Exports;

namespace Edge.Historian.Tests.Exports;

/// <summary>Stamps that take several columns.</summary>
public sealed class TimeColumnTests
{
    private static readonly string[] EightAndTen = ["2025-06-17 08:00", "2025-06-17 10:00"];

    [Theory]
    [InlineData("Date,Hour,a¶2025-06-17,8,1¶2025-06-17,10,2¶")]
    [InlineData("Date,Time,a¶2025-06-17,0800,1¶2025-06-17,1000,2¶")]
    [InlineData("Date,Time,a¶2025-06-17,800,1¶2025-06-17,1000,2¶")]
    [InlineData("Date;Heure;a¶17/06/2025;8h00;1¶17/06/2025;10h;2¶")]
    [InlineData("Date,Period,a¶2025-06-17,08:00 - 10:00,1¶2025-06-17,10:00 - 12:00,2¶")]
    [InlineData("Datum;Zeit;a¶17.06.2025;8-10;1¶17.06.2025;10-12;2¶17.06.2025;12-14;¶", 3)]
    [InlineData("Year,Month,Day,Hour,a¶2025,6,17,8,1¶2025,6,17,10,2¶")]
    [InlineData("a,Day,Month,Year,Hour,Minute¶1,17,Jun,2025,8,0¶2,17,Jun,2025,10,0¶")]
    [InlineData("Jahr;Monat;Tag;Uhrzeit;a¶2025;6;17;08:00;1¶2025;6;17;10:00;2¶")]
    [InlineData("StartDate,StartTime,EndDate,EndTime,a¶2025-06-17,08:00,2025-06-17,08:10,1¶2025-06-17,10:00,2025-06-17,10:10,2¶")]
    [InlineData("EndDate,EndTime,StartDate,StartTime,a¶2025-06-17,08:10,2025-06-17,08:00,1¶2025-06-17,10:10,2025-06-17,10:00,2¶")]
    [InlineData("Start Date,End Date,Start Time,End Time,a¶2025-06-17,2025-06-17,08:00,08:10,1¶2025-06-17,2025-06-17,10:00,10:10,2¶")]
    [InlineData("StartDate,StartTime,EndDate,EndTime,a¶45825,08:00,45825,08:10,1¶45825,10:00,45825,10:10,2¶")]
    [InlineData("StartDate,StartTime,EndDate,EndTime,a¶2025-06-17,08:00,2025-06-17,08:10,1¶2025-06-17,10:00,2025-06-17,10:10,2¶Total,,,,3¶")]
    [InlineData("Von;Bis;a¶17.06.2025 08:00;17.06.2025 10:00;1¶17.06.2025 10:00;17.06.2025 12:00;2¶")]
    [InlineData("time,tz_cd,a¶2025-06-17 03:00,EST,1¶2025-06-17 06:00,EDT,2¶")]
    [InlineData("Date,Time,TimeZoneCode,a¶2025-06-17,02:00,MDT,1¶2025-06-17,03:00,MST,2¶")]
    [InlineData("time,a,UTC offset¶2025-06-17 10:00,1,+02:00¶2025-06-17 11:00,2,1¶")]
    [InlineData("Zeitzone;Zeit;a¶Europe/Berlin;17.06.2025 10:00;1¶UTC;17.06.2025 10:00;2¶")]
    public void Each_spelling_gives_the_same_two_readings(string text, int rows = 2)
    {
        var record = Export.Read(text);
        Assert.Equal(["a"], record.Names());
        Assert.Equal(rows, record.Rows);
        Assert.Equal(EightAndTen, record.Times.Take(2).Select(time => $"{time:yyyy-MM-dd HH:mm}"));
        Assert.Equal([1, 2], record.Numbers().Take(2));
    }

    [Fact]
    public void The_hour_24_is_the_next_midnight() =>
        Assert.Equal(new DateTime(2025, 6, 18), Export.Read("Date,Hour,a¶2025-06-17,23,1¶2025-06-17,24,2¶").Times[1]);

    [Fact]
    public void A_duration_beside_a_date_is_a_signal() =>
        Assert.Equal(["Run Time", "a"], Export.Read("Date,Run Time,a¶2025-06-17,830,1¶2025-06-18,1000,2¶").Names());

    [Fact]
    public void The_flag_names_a_date_and_its_time_of_day()
    {
        const string Text = "StartDate,StartTime,EndDate,EndTime,a¶2025-06-17,07:50,2025-06-17,08:00,1¶2025-06-17,09:50,2025-06-17,10:00,2¶";
        Assert.Equal(["08:00", "10:00"], Export.Read(Text, new() { TimeColumn = "EndDate,EndTime" }).Clocks());
        Assert.Equal(["08:00", "10:00"], Export.Read(Text, new() { TimeColumn = "EndDate" }).Clocks());
        Assert.Contains("Name both", Export.Refusal(Text, new() { TimeColumn = "EndTime" }));
    }

    [Theory]
    [InlineData("America/Chicago", "14:00")]
    [InlineData("Asia/Shanghai", "00:00")]
    public void The_given_zone_says_what_an_abbreviation_of_several_places_means(string zone, string clock)
    {
        const string Text = "time,tz,a¶2025-06-17 08:00,CST,1¶2025-06-17 09:00,CST,2¶";
        Assert.Equal(clock, Export.Read(Text, new() { TimeZone = zone }).Clocks()[0]);
        Assert.Matches("'tz' gives the zone 'CST'.*--time-zone", Export.Refusal(Text));
    }

    [Fact]
    public void A_column_of_zones_tells_the_two_passes_of_the_autumn_hour_apart() =>
        Assert.Equal(["05:30", "06:30"], Export.Read("time,tz_cd,a¶2025-11-02 01:30,EDT,1¶2025-11-02 01:30,EST,2¶").Clocks());

    [Fact]
    public void A_day_that_its_month_lacks_is_left_out_with_a_warning()
    {
        var record = Export.Read("Year,Month,Day,a¶2025,2,28,1¶2025,2,30,2¶2025,3,1,3¶", new ExportOptions { TimeZone = "UTC" });
        Assert.Equal([1, 3], record.Numbers());
        Assert.Contains("'2025 2 30' on line 3", Assert.Single(record.Warnings));
    }
}
