using System.Diagnostics;
using Edge.Simulator.Bsm1;
using Edge.Simulator.Influents;

namespace Edge.Benchmarks.Simulation;

/// <summary>Fourteen days of BSM1 in open loop, alone and as a sweep over every core.</summary>
internal static class Bsm1Row
{
    // bsm2-python at a step of one minute, on this kind of machine. It is a stated figure, and is not run here.
    private const double BaselineSeconds = 50;

    public static Task RunAsync()
    {
        static void Fortnight(int seed) => Bsm1Start.OpenLoop().Advance(TimeSpan.FromDays(14), new GeneratedInfluent((ulong)seed, rain: true));
        static double Seconds(Action work)
        {
            var watch = Stopwatch.StartNew();
            work();
            return watch.Elapsed.TotalSeconds;
        }

        var runs = 8 * Environment.ProcessorCount;
        Fortnight(0);
        var alone = Enumerable.Range(0, runs).Select(seed => Seconds(() => Fortnight(seed))).Order().ElementAt(runs / 2);
        var sweep = Seconds(() => Parallel.For(0, runs, Fortnight));
        Console.WriteLine($"14 days in {alone:0.000} s (median of {runs}), {BaselineSeconds / alone:0} times faster than the stated {BaselineSeconds} s");
        Console.WriteLine($"A sweep of {runs} runs on {Environment.ProcessorCount} cores is {runs * alone / sweep:0.0} times faster than one after another");
        return Task.CompletedTask;
    }
}
