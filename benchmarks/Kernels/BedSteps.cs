using BenchmarkDotNet.Attributes;
using Edge.Estimators.Biofilter;
using Edge.Simulator.Denitrification;

namespace Edge.Benchmarks.Kernels;

/// <summary>One sample of the biofilter's PDE, with vectors and without: 42 cells in the simulator, and 21 in the predictor.</summary>
public class BedSteps
{
    private static readonly TimeSpan Sample = TimeSpan.FromHours(0.024);

    private readonly DenitrifyingFilter _simulator = new();
    private readonly DenitrifyingFilter _simulatorScalar = new() { Vectorised = false };
    private readonly VolumeBed _predictor = new(new BedModel(), 21);

    [Benchmark]
    public void Simulator() => _simulator.Advance(Sample, new FilterFeed(4, 16.93, 101.5));

    [Benchmark]
    public void SimulatorPlain() => _simulatorScalar.Advance(Sample, new FilterFeed(4, 16.93, 101.5));

    [Benchmark]
    public void Predictor() => _predictor.Advance(Sample.TotalHours, new BedFeed(4, 16.93, 101.5), BedFit.Nominal);

    [Benchmark]
    public void PredictorPlain() => _predictor.AdvanceScalar(Sample.TotalHours, new BedFeed(4, 16.93, 101.5), BedFit.Nominal);
}
