using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;

namespace Edge.Benchmarks.Kernels;

/// <summary>Runs the kernels under BenchmarkDotNet, and sets each beside its namesake that ends in "Plain".</summary>
internal static class KernelRow
{
    public static Task RunAsync()
    {
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(200)).WithWarmupCount(5).WithIterationCount(10);
        var config = ManualConfig.CreateEmpty().AddJob(job).AddDiagnoser(MemoryDiagnoser.Default).AddLogger(NullLogger.Instance).WithArtifactsPath(Workspace.NewFolder());
        var reports = BenchmarkRunner.Run([typeof(EstimatorSteps), typeof(BedSteps)], config).SelectMany(summary => summary.Reports)
            .ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name);
        foreach (var (name, report) in reports.Where(entry => !entry.Key.EndsWith("Plain", StringComparison.Ordinal)))
        {
            var nanoseconds = report.ResultStatistics!.Median;
            var plain = reports.GetValueOrDefault($"{name}Plain")?.ResultStatistics!.Median;
            var comparison = plain is null ? "" : $"; {plain / nanoseconds:0.0} times faster than its plain form's {plain:N0} ns";
            Console.WriteLine($"{name,-10} {nanoseconds,7:N0} ns, {report.GcStats.GetBytesAllocatedPerOperation(report.BenchmarkCase)} bytes allocated{comparison}");
        }

        return Task.CompletedTask;
    }
}
