using MathNet.Numerics.Statistics;

namespace Edge.Studies.Tests.Assessing;

/// <summary>Assessments against what Edge then really saves on the same influent. They give the tables of docs/methods/assessment.md.</summary>
public class AssessmentStudies(ITestOutputHelper log)
{
    [Fact(Explicit = true)]
    public void Thirty_lanes_that_played_no_part_in_development()
    {
        List<Row> all = [];
        for (ulong seed = 9001; all.Count(row => row.HasFigure && !row.Misses) < 30; seed++)
        {
            all.Add(Compare(new SimulatedLane(seed)));
        }

        var rows = all.FindAll(row => row.HasFigure && !row.Misses);
        var errors = rows.ConvertAll(row => row.Likely - row.Truth);
        var (inside, width) = (rows.Count(row => row.Holds), rows.Average(row => row.High - row.Low));
        var missing = all.FindAll(row => row.HasFigure && row.Misses);
        log.WriteLine($"RMS error {errors.RootMeanSquare():0.00} (aim 3), bias {errors.Mean():0.00} (1.5), inside {inside} (26), width {width:0.0} (12)");
        log.WriteLine($"{all.Count(row => !row.HasFigure)} got no figure. Of {missing.Count} that miss their target, {missing.Count(row => row.Holds)} are inside.");
        Assert.Multiple(
            () => Assert.InRange(errors.RootMeanSquare(), 0, 3),
            () => Assert.InRange(errors.Mean(), -1.5, 1.5),
            () => Assert.InRange(inside, 26, 30),
            () => Assert.InRange(width, 0, 12));
    }

    /// <summary>Each lane gets a target 30 % under the mean that its own control leaves.</summary>
    [Fact(Explicit = true)]
    public void Lanes_that_miss_their_target_are_told_that_it_takes_more_air()
    {
        List<Row> rows = [];
        for (ulong seed = 9101; rows.Count < 8; seed++)
        {
            var lane = new SimulatedLane(seed).Missing();
            rows.AddRange(lane is null ? [] : [Compare(lane)]);
        }

        log.WriteLine($"RMS error {rows.Select(row => row.Likely - row.Truth).RootMeanSquare():0.0}, inside {rows.Count(row => row.Holds)} of {rows.Count}");
        Assert.InRange(rows.Count(row => row.Holds), 7, 8);
        Assert.All(rows, row => Assert.True(row.Misses && Math.Sign(row.Likely) == Math.Sign(row.Truth), $"{row}"));
    }

    private Row Compare(SimulatedLane lane)
    {
        var (export, air) = lane.Export();
        var (assessment, score) = (lane.Assess(export), lane.UnderEdge().Score);
        var truth = 100 * (1 - (score.Air / air));
        if (assessment.Estimate is not { } estimate)
        {
            log.WriteLine($"true {truth,5:0.0}, no figure: {assessment.Reason} {lane}");
            return new Row(truth, double.NaN, double.NaN, double.NaN, Misses: false);
        }

        var likely = estimate.Likely;
        log.WriteLine(
            $"true {truth,5:0.0}, told {likely.Saving,5:0.0} ({estimate.Low:0.0} to {estimate.High:0.0}), unsure {likely.After.UnsureShare:0.00}; "
            + $"ammonium {likely.Before.Ammonium:0.00} to {score.Ammonium:0.00}, told {likely.After.Ammonium:0.00}{(likely.IsMissedToday ? ", misses" : "")}; {lane}");
        return new Row(truth, likely.Saving, estimate.Low, estimate.High, likely.IsMissedToday);
    }

    private sealed record Row(double Truth, double Likely, double Low, double High, bool Misses)
    {
        public bool HasFigure => !double.IsNaN(Likely);

        public bool Holds => Low <= Truth && Truth <= High;
    }
}
