using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>Runs BenchmarkDotNet in this process, so that a command can hold the results against a target.</summary>
internal static class Bench
{
    /// <returns>Each benchmark's report, by its method's name.</returns>
    public static Dictionary<string, BenchmarkReport> Run<T>()
    {
        var config = ManualConfig.CreateMinimumViable()
            .AddJob(Job.Default.WithWarmupCount(3).WithIterationCount(7).WithToolchain(InProcessEmitToolchain.Instance))
            .AddDiagnoser(MemoryDiagnoser.Default)
            .WithArtifactsPath(Path.Combine("out", "benchmark-results"));
        return BenchmarkRunner.Run<T>(config).Reports.ToDictionary(report => report.BenchmarkCase.Descriptor.WorkloadMethod.Name);
    }

    public static double MedianS(this BenchmarkReport report) => report.ResultStatistics!.Median / 1e9;

    /// <summary>Prints a figure beside its target.</summary>
    public static bool Judge(string figure, string target, bool isMet)
    {
        Console.WriteLine($"{figure} (target: {target}): {(isMet ? "met" : "MISSED")}");
        return isMet;
    }
}
