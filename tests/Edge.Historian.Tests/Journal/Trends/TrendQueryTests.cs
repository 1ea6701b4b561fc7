using CsCheck;
using static Edge.Historian.Tests.Journal.ScratchJournal;

namespace Edge.Historian.Tests.Journal.Trends;

public sealed class TrendQueryTests : IDisposable
{
    private readonly ScratchJournal _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public async Task Any_range_has_the_peaks_and_the_total_of_its_records()
    {
        var layout = Layout("tank", periodSeconds: 20);
        var random = new Random(1);
        List<(DateTimeOffset Time, double Value)> samples = [];
        await using var journal = _scratch.Open();
        for (var time = Start; samples.Count < 5003; time += random.Next(500) switch { 0 => TimeSpan.FromMinutes(47), 1 => TimeSpan.FromMinutes(-11), _ => layout.Period })
        {
            samples.Add((time, random.Next(20) == 0 ? double.NaN : random.NextDouble() * 10 - 3));
            journal.Append(layout, time, [samples[^1].Value, 2], [""], []);
        }

        await journal.FlushAsync();

        Gen.Select(Gen.Int[-5000, 110_000], Gen.Int[1, 150_000], Gen.OneOfConst(1, 7, 100, 2000)).Check(query =>
        {
            var (from, to, buckets) = (Start.AddSeconds(query.Item1), Start.AddSeconds(query.Item1 + query.Item2), query.Item3);
            var values = samples.Where(sample => sample.Time >= from && sample.Time < to).Select(sample => sample.Value).Where(double.IsFinite).ToList();

            var trend = _scratch.Reader.Trend("tank", ["Setpoint"], from, to, buckets);
            var total = _scratch.Reader.Integral("tank", "Setpoint", from, to);

            Assert.Equal(values.DefaultIfEmpty().Min(), trend.Series[0].Min.Where(double.IsFinite).DefaultIfEmpty().Min());
            Assert.Equal(values.DefaultIfEmpty().Max(), trend.Series[0].Max.Where(double.IsFinite).DefaultIfEmpty().Max());
            Assert.InRange(trend.Series[0].Max.Count(double.IsFinite), 0, buckets);
            Assert.Equal(trend.Times.Distinct().Order(), trend.Times);
            Assert.Equal(values.Sum() / 180, total.ValueHours, 1e-9);
            Assert.Equal(values.Count * layout.Period, total.Covered);
        }, cases: 60);
    }

    [Theory]
    [InlineData(24)]
    [InlineData(100_000)]
    public async Task An_outage_is_one_gap_and_the_time_between_samples_is_none(int buckets)
    {
        await using var journal = _scratch.Open();
        await Fill(journal, Tank, 0, 600);
        await Fill(journal, Tank, 840, 600);

        var trend = _scratch.Reader.Trend("tank", ["Setpoint"], Start, Start.AddDays(1), buckets);

        var gap = Assert.Single(trend.Times.Where((_, i) => double.IsNaN(trend.Series[0].Mean[i])));
        Assert.InRange(gap, Start.AddMinutes(600), Start.AddMinutes(839));
        Assert.Equal(buckets == 24 ? 21 : 1201, trend.Times.Count);
        Assert.Equal(buckets == 24 ? 29.5 : 0, trend.Series[0].Mean[0], 1e-12);
    }

    [Fact]
    public async Task A_column_is_followed_by_name_through_a_change_of_layout()
    {
        await using var journal = _scratch.Open();
        await Fill(journal, Tank, 0, 62);
        await Fill(journal, Tank with { Numbers = [new("AirFlow", "Nm3/h"), new("Setpoint", "mg/L")] }, 62, 118);

        var trend = _scratch.Reader.Trend("tank", ["Setpoint", "AirFlow"], Start, Start.AddHours(3), 3);

        Assert.Equal([59, 61, 2], trend.Series[0].Max);
        Assert.Equal([double.NaN, 62, 120], trend.Series[1].Min);
        Assert.Empty(_scratch.Reader.Trend("other", ["Setpoint"], Start, Start.AddHours(3), 3).Times);
    }

    [Fact]
    public async Task A_long_range_is_drawn_without_reading_its_older_records()
    {
        await using (var journal = _scratch.Open())
        {
            await Fill(journal, Tank, 0, 5000);
        }

        _scratch.Execute("UPDATE cycles SET data = x'' WHERE block = 0");

        Assert.Equal(4999, _scratch.Reader.Trend("tank", ["Setpoint"], Start, Start.AddDays(30), 1000).Series[0].Max[^1]);
        Assert.Throws<InvalidDataException>(() => _scratch.Reader.Trend("tank", ["Setpoint"], Start, Start.AddHours(1), 1000));
    }
}
