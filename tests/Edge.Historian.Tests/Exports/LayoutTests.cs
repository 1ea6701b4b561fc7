using Edge.Historian.Exports;

namespace Edge.Historian.Tests.Exports;

public sealed class LayoutTests
{
    private const string T1 = "2025-01-01T00:00Z", T2 = "2025-01-01T00:15Z", T3 = "2025-01-01T00:30Z";
    private const double None = double.NaN;

    [Theory]
    [InlineData($"a,b,time¶1,3,{T1}¶2,4,{T2}¶")]
    [InlineData("Date;Time;a;b¶25.10.2025;00:00;1;3¶25.10.2025;00:15;2;4¶")]
    [InlineData($"time,a (mg/L),b [m3/h]¶{T1},1,3¶{T2},2,4¶")]
    [InlineData($",Basin 1,Basin 2¶time,a,b¶,['mg/L'],['m3/d']¶{T1},1,3¶{T2},2,4¶")]
    [InlineData($"TOA5,logger,CR1000,123¶TIMESTAMP,a,b¶TS,mg/L,%¶,Avg,Smp¶{T1},1,3¶{T2},2,4¶")]
    [InlineData($"time,a,b¶{T1},1,3¶time,a,b¶{T2},2,4¶{T2},2,4¶End of report¶")]
    [InlineData($"a,,b,¶Timestamp,Value,Timestamp,Value¶{T1},1,{T1},3¶{T2},2,{T2},4¶")]
    [InlineData($"a,,b,¶1,{T1},3,{T1}¶2,{T2},4,{T2}¶")]
    [InlineData($"Validity;VarValue;TimeString;VarName¶1;1;{T1};a¶１;3;{T1};b¶1;2;{T2};a¶1,0;4;{T2};b¶2;0;{T3};$RT_OFF$¶")]
    [InlineData($"Series;Time;Value¶a;{T1};1¶a;{T2};2¶b;{T1};3¶b;{T2};4¶")]
    [InlineData($"Wann;Was;Wieviel¶{T1};a;1¶{T1};b;3¶{T2};a;2¶{T2};b;4¶")]
    [InlineData($"time  a  b¶{T1}  1  3¶{T2}  2  4¶")]
    [InlineData("# logger 7¶# time,a,b¶1735689600,1,3¶# restarted¶1735690500,2,4¶")]
    [InlineData("t_min,a,b¶0,1,3¶15,2,4¶")]
    [InlineData("Time (UTC+01:00),a,b¶2025-01-01 01:00,1,3¶2025-01-01 01:15,2,4¶")]
    [InlineData($"local,utc,a,b¶2025-01-01 01:00,{T1},1,3¶2025-01-01 01:15,{T2},2,4¶")]
    public void Each_layout_gives_the_same_table(string text)
    {
        var record = Export.Read(text);
        Assert.Equal(["a", "b"], record.Names());
        Assert.Equal(["00:00", "00:15"], record.Clocks());
        Assert.Equal([1, 2, 3, 4], record.Columns.SelectMany(column => column.Values));
    }

    [Theory]
    [InlineData("time,1,2", "1", "2")]
    [InlineData("time,pH,NTU", "pH", "NTU")]
    [InlineData("time,6\" main,b", "6\" main", "b")]
    [InlineData("time,\"a, \"\"x\"\"\",'=b", "a, \"x\"", "=b")]
    [InlineData("time,a,a", "a", "a_2")]
    [InlineData("time,a (mg/L),a (%)", "a (mg/L)", "a (%)")]
    [InlineData("", "column2", "column3")]
    public void Odd_names_are_kept_and_told_apart(string header, string first, string second) =>
        Assert.Equal([first, second], Export.Read($"{header}¶{T1},1,3¶{T2},2,4¶").Names());

    [Fact]
    public void Rows_whose_readings_are_all_missing_stay_at_the_start() =>
        Assert.Equal([None, None, 1], Export.Read($"time,a¶{T1},¶{T2},Bad¶{T3},1¶").Column("a").Values);

    [Fact]
    public void A_row_with_an_unreadable_time_is_left_out_aloud()
    {
        var record = Export.Read($"time,a¶2025-13-45T00:00Z,1¶{T2},2¶{T3},3¶");
        Assert.Equal([2, 3], record.Column("a").Values);
        Assert.Contains("'2025-13-45T00:00Z' on line 2", Assert.Single(record.Warnings));
    }

    [Fact]
    public void A_quality_column_in_a_wide_file_judges_only_its_own_signal()
    {
        var record = Export.Read($"time,a,a quality,b,b status¶{T1},1,192,3,Bad¶{T2},2,0,4,Good¶");
        Assert.Equal([1, None, None, 4], record.Columns.SelectMany(column => column.Values));
    }

    [Fact]
    public void In_Edges_own_export_a_probes_quality_leaves_the_estimate_of_the_same_name_alone()
    {
        var record = Export.Read($"time,SubstrateReading,Substrate,Status,SubstrateQuality¶{T1},1,3,0,Good¶{T2},2,4,3,Stuck¶");
        Assert.Equal([1, None, 3, 4, 0, 3], record.Columns.SelectMany(column => column.Values));
    }

    [Fact]
    public void A_tag_that_starts_like_a_comment_is_read() =>
        Assert.Equal([1, 2], Export.Read("tag,time,value¶#1 blower,1735689600,1¶#1 blower,1735690500,2¶").Column("#1 blower").Values);

    [Fact]
    public void Quality_codes_that_makers_read_differently_need_the_flag()
    {
        const string Text = $"time,tag,value,quality¶{T1},a,1,0¶{T2},a,2,1¶";
        Assert.Contains("--good-quality", Export.Refusal(Text));
        Assert.Equal([None, 2], Export.Read(Text, new ExportOptions { GoodQuality = ["1"] }).Column("a").Values);
    }

    [Fact]
    public void A_value_stored_on_change_holds_until_a_bad_state_and_not_beyond()
    {
        const string Text = $"time,tag,value¶{T1},a,1¶{T1},b,5¶{T2},a,2¶{T3},b,Comm Fail¶2025-01-01T00:45Z,a,3¶";
        Assert.Equal([5, 5, None, None], Export.Read(Text).Column("b").Values);
        Assert.Equal([5, None, None, None], Export.Read(Text, new ExportOptions { Hold = ["none"] }).Column("b").Values);
    }

    [Fact]
    public void A_row_absent_from_an_evenly_sampled_tag_stays_missing()
    {
        var rows = File.ReadLines(Repository.Reference("exports/clean.csv")).Select(line => line.Split(',')).ToList();
        var lines = rows.Skip(1).SelectMany(row => Enumerable.Range(1, 3).Where(i => row[i] != "").Select(i => $"{row[0]},{rows[0][i]},{row[i]}¶"));
        Export.Read("time,tag,value¶" + string.Concat(lines)).AssertIsClean();
    }

    [Fact]
    public void Empty_cells_of_a_wide_file_are_held_only_when_asked()
    {
        const string Text = $"time,a,b¶{T1},1,3¶{T2},,¶";
        Assert.Equal([1, 1, 3, None], Export.Read(Text, new ExportOptions { Hold = ["A"] }).Columns.SelectMany(column => column.Values));
    }

    [Fact]
    public void Influx_fields_of_one_name_are_told_apart_by_their_tags() => Assert.Equal(
        ["m.north.nh4", "m.south.nh4"],
        Export.Read($",result,table,_time,_value,_field,_measurement,basin¶,,0,{T1},1,nh4,m,north¶,,1,{T1},2,nh4,m,south¶").Names());

    [Fact]
    public void Times_that_mostly_repeat_with_other_values_need_a_flag()
    {
        const string Text = $"time,basin,a¶{T1},1,10¶{T1},2,20¶{T2},1,30¶{T2},2,40¶";
        Assert.Contains("--tag-column", Export.Refusal(Text));
        Assert.Equal([20, 40], Export.Read(Text, new ExportOptions { TagColumn = "basin" }).Column("2").Values);
        Assert.Equal([15, 35], Export.Read(Text, new ExportOptions { Repeats = RepeatRule.Mean }).Column("a").Values);
    }

    [Fact]
    public void Of_an_unsorted_files_repeats_the_last_is_kept_aloud()
    {
        var record = Export.Read($"time,a¶{T2},9¶{T3},3¶{T1},1¶{T2},2¶");
        Assert.Equal([1, 2, 3], record.Column("a").Values);
        Assert.Contains("00:15Z", Assert.Single(record.Warnings));
    }
}
