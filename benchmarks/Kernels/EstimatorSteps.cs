using BenchmarkDotNet.Attributes;
using Edge.Control.Methanol;
using Edge.Control.Methanol.Feedback;
using Edge.Estimators.Hammerstein;
using Edge.Estimators.Lpv;
using Edge.Estimators.MultiObserver;
using Edge.Estimators.Tests.Hammerstein;
using Edge.Estimators.Tests.MultiObserver;

namespace Edge.Benchmarks.Kernels;

/// <summary>One step of each estimator. The plain MathNet.Numerics forms are the very ones that the tests compare results with.</summary>
public class EstimatorSteps
{
    private const int Samples = 1024;
    private const int SubSteps = 30;
    private static readonly TimeSpan Quarter = TimeSpan.FromMinutes(15);

    private readonly double[] _wobble = [.. new Random(1).GetItems([.. Enumerable.Range(-50, 101).Select(n => n / 50.0)], Samples)];
    private readonly RecursiveEstimator _rpem = new(HammersteinModel.Guess(HammersteinStructure.ForOxygen(delay: 12), 0), warm: false, hasLoad: true, 0.999);
    private readonly LpvModel _lpv = new([12, 8.5, -0.6, -0.8, 48, -20, 10, 14, -1.5, 0.4, -0.3, -0.4]);
    private readonly IntelligentProportional _ip = new(new MethanolTuning(), IntelligentProportional.NominalPeriod);
    private readonly TankObserver _observer;
    private readonly PlainObserver _plainObserver;
    private PlainRpem _plainRpem = NewPlainRpem();
    private int _at;

    public EstimatorSteps()
    {
        var gains = ObserverGains.TryDesign(new TankModel(), new DesignBox(new(6, 5, 40_000), new(13, 100, 160_000)), ObserverDesign.Published)!;
        _observer = new TankObserver(gains);
        _observer.Reset(new TankState(6, 3, 1250), new TankSample(18_000, 150, 100_000, 30, 6, 3));
        _plainObserver = new PlainObserver(gains.H.ToArray(), [.. gains.K.Select(k => k.ToArray())], [6, 3, 1250], [18_000, 150, 100_000, 30, 6, 3]);
    }

    private double Next => _wobble[_at++ & (Samples - 1)];

    [Benchmark]
    public double Rpem() => _rpem.Step(2 + Next, 3 + Next, Next);

    [Benchmark]
    public double RpemPlain()
    {
        // The plain form keeps its whole history, so it is started afresh now and then.
        _plainRpem = (_at & ((16 * Samples) - 1)) == 0 ? NewPlainRpem() : _plainRpem;
        return _plainRpem.Step(2 + Next, 3 + Next, Next);
    }

    [Benchmark]
    public double Observer()
    {
        _observer.Correct(Quarter, new TankSample(18_000 + (500 * Next), 150, 100_000, 30, 6, 3));
        return _observer.Estimate.Biomass;
    }

    [Benchmark]
    public double ObserverPlain() => _plainObserver.Step(Quarter.TotalDays, SubSteps, [18_000 + (500 * Next), 150, 100_000, 30, 6, 3])[2];

    [Benchmark]
    public double Lpv() => _lpv.Step(4, new LpvPoint(1, new Rho(Next, 0.1, 0.2)), new LpvPoint(1.1, new Rho(Next, 0.1, 0.2)), Quarter.TotalDays);

    [Benchmark]
    public double Ip() => _ip.Update(Next, 30);

    private static PlainRpem NewPlainRpem() => new(12, [8, 12, 16], 0.999);
}
