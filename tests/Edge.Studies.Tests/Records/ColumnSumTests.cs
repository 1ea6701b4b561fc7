using Edge.Historian.Exports;
using Edge.Service;
using Edge.Studies.Records;

namespace Edge.Studies.Tests.Records;

public class ColumnSumTests
{
    private const double Gap = double.NaN;

    [Fact]
    public void A_sum_is_missing_where_any_part_is()
    {
        var record = Record(new("a", "SCFM", [1, 2, Gap, 4, 5]), new("b", null, [10, 20, 30, 40, 50]));

        var sum = record.WithSum(" a + b ").Column("a + b");

        Assert.Equal([11, 22, Gap, 44, 55], sum.Values);
        Assert.Equal("SCFM", sum.Unit);
    }

    [Fact]
    public void Tags_that_are_logged_at_times_of_their_own_are_added_too()
    {
        var record = Record(new("a", null, [1, Gap, 2, Gap, 3, Gap]), new("b", null, [Gap, 10, Gap, 20, Gap, 30]));

        Assert.Equal([Gap, 11, 12, 22, 23, 33], record.WithSum("a+b").Column("a+b").Values);
    }

    [Fact]
    public void A_name_that_holds_a_plus_is_a_column_first()
    {
        var record = Record(new("a", null, [1]), new("b", null, [2]), new("a+b", null, [7]), new("c+", null, [100]));

        Assert.Same(record, record.WithSum("a+b"));
        Assert.Equal([107], record.WithSum("a+b+c+").Column("a+b+c+").Values);
        Assert.Same(record, record.WithSum("a+typo"));
    }

    [Theory]
    [InlineData("a+b", "adds m3/h to L/s")]
    [InlineData("a+A", "names a column twice")]
    public void A_sum_that_cannot_be_right_is_refused(string name, string message)
    {
        var record = Record(new("a", "m3/h", [1]), new("b", "L/s", [2]));
        Assert.Contains(message, Assert.Throws<UsageException>(() => record.WithSum(name)).Message);
    }

    private static PlantRecord Record(params RecordColumn[] columns) =>
        new("test", [.. columns[0].Values.Select((_, row) => DateTime.UnixEpoch.AddMinutes(row))], columns);
}
