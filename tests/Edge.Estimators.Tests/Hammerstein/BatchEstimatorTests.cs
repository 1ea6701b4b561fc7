using Edge.Estimators.Hammerstein;

namespace Edge.Estimators.Tests.Hammerstein;

public class BatchEstimatorTests
{
    [Fact]
    public void PEM_and_OE_reach_the_known_fits_on_the_reference_pair()
    {
        var pem = BatchEstimator.Fit(Examples.Identification, Examples.Settler, Nonlinearity.FixedGrid);
        Assert.Equal(79.29, Examples.Identification.Fit(pem), 0.05);
        Assert.Equal(69.77, Examples.Validation.Fit(pem), 0.1);
        Assert.Equal(38.51, Examples.Validation.Fit(BatchEstimator.Fit(Examples.Identification, Examples.Settler, Nonlinearity.Linear)), 0.1);
    }

    [Fact]
    public void PEM_recovers_known_parameters_across_gaps()
    {
        var truth = Examples.Model(loadWeight: 0.2);
        var record = Examples.Record(truth, 1500);
        record.Output.AsSpan(400, 300).Fill(double.NaN);
        Examples.AssertClose(truth.Parameters, BatchEstimator.Fit(record, Examples.Settler, Nonlinearity.FixedGrid).Parameters, 1e-5);
    }

    [Fact]
    public void A_movable_grid_finds_corners_that_the_fixed_one_misses()
    {
        double[] corners = [0.5, 0.85, 1.35, 2, 2.6, 3, 3.5];
        var record = Examples.Record(Examples.Model(Examples.Settler with { Grid = corners }), 2500);
        var moved = BatchEstimator.Fit(record, Examples.Settler, Nonlinearity.MovableGrid);
        Examples.AssertClose(corners, moved.Structure.Grid, 0.02);
        Assert.InRange(record.Fit(moved), 99.9, 100);
        Assert.InRange(record.Fit(BatchEstimator.Fit(record, Examples.Settler, Nonlinearity.FixedGrid)), 80, 98);
    }

    [Theory]
    [InlineData(1, 1, 1, 0.5, 3.5)]
    [InlineData(9, 12, 4, 2000, 9000)]
    public void The_search_finds_the_delay_and_the_taps_for_an_input_in_any_unit(int delay, int firstTap, int spacing, double low, double high)
    {
        var truth = Examples.Model(new(HammersteinStructure.EvenGrid(low, high), delay, HammersteinStructure.SpacedTaps(firstTap, spacing)), loadWeight: 0.3);
        var record = Examples.Record(truth, 700, noise: 0.02);
        var found = StructureSearch.Find(record, FitMethod.Pem);
        Assert.Equal(delay, found.Delay);
        Assert.Equal(truth.Structure.LoadTaps, found.LoadTaps);
        Assert.InRange(record.Fit(BatchEstimator.Fit(record, found, Nonlinearity.FixedGrid)), 92, 100);
    }
}
