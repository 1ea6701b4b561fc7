namespace Edge.Historian.Tests.Exports;

/// <summary>Numbers that are no readings: those beside a bad status, and those that stand for no data.</summary>
public sealed class MissingReadingTests
{
    private const string T1 = "2025-01-01T00:00Z", T2 = "2025-01-01T00:15Z", T3 = "2025-01-01T00:30Z";
    private const double None = double.NaN;

    [Theory]
    [InlineData($"time,Marker,a,Sts_00,b,Sts_01¶{T1},B,1,,0,U¶{T2},,0,E,5,¶{T3},E,3,,6,¶")]
    [InlineData($"time,a,Status,b,Status¶{T1},1,,0,D¶{T2},0,S,5,¶{T3},3,,6,¶")]
    [InlineData($"time,Status,Tagname,Value¶{T1},,a,1¶{T1},U,b,0¶{T2},E,a,0¶{T2},,b,5¶{T3},,a,3¶{T3},,b,6¶")]
    [InlineData($"Zeit;Messstelle;Wert;Zustand¶{T1};a;1;¶{T1};b;0;Störung¶{T2};a;0;Wartung¶{T2};b;5;¶{T3};a;3;¶{T3};b;6;¶")]
    public void A_status_that_is_blank_when_good_rejects_the_readings_that_it_marks(string text) =>
        Assert.Equal([1, None, 3, None, 5, 6], Export.Read(text, new() { Hold = ["none"] }).Numbers());

    [Theory]
    [InlineData("-9999")]
    [InlineData("-999999")]
    [InlineData("-999.9")]
    [InlineData("-32768")]
    [InlineData("65535")]
    [InlineData("3.4028235E+38")]
    public void A_number_that_stands_for_no_data_is_missing_and_quoted(string number)
    {
        var text = $"time,a¶{T1},1.5¶{T2},{number}¶{T3},2.5¶";
        var record = Export.Read(text);
        Assert.Equal([1.5, None, 2.5], record.Numbers());
        Assert.Contains(number, Assert.Single(record.Warnings));
        Assert.DoesNotContain(None, Export.Read(text, new() { NoData = [] }).Numbers());
    }

    [Theory]
    [InlineData("flow", "9400", "9999")]
    [InlineData("redox", "-120", "-99")]
    [InlineData("pump", "0", "999")]
    [InlineData("error code", "3", "9999")]
    public void The_same_digits_stay_where_they_may_be_a_reading(string name, string usual, string number)
    {
        var record = Export.Read($"time,{name}¶{T1},{usual}¶{T2},{number}¶{T3},{usual}¶");
        Assert.DoesNotContain(None, record.Numbers());
        Assert.Empty(record.Warnings);
    }

    [Fact]
    public void The_user_may_name_other_numbers() =>
        Assert.Equal([None, 2, -9999], Export.Read($"time,a¶{T1},-1¶{T2},2¶{T3},-9999¶", new() { NoData = [-1] }).Numbers());

    [Fact]
    public void No_data_ends_a_held_value() =>
        Assert.Equal([1, None, None], Export.Read($"time,a,b¶{T1},1,4¶{T2},-9999,5¶{T3},,6¶", new() { Hold = ["all"] }).Column("a").Values);
}
