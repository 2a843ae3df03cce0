using System.Diagnostics;

namespace LunaFsw.Benchmarks.Ground;

/// <summary>A finished run of another program.</summary>
internal sealed record Child(string Output, double WallS, double PeakMb)
{
    private const int LookPeriodMs = 20;

    public static string Luna { get; } = Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "luna.exe" : "luna");

    /// <exception cref="InvalidOperationException">It did not succeed.</exception>
    public static Child Run(string program, params string[] args)
    {
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(new ProcessStartInfo(program, args) { RedirectStandardOutput = true })!;
        var output = process.StandardOutput.ReadToEndAsync();
        long peakBytes = 0;
        while (!process.WaitForExit(LookPeriodMs))
        {
            peakBytes = Math.Max(peakBytes, PeakBytesOf(process));
        }

        return process.ExitCode == 0
            ? new(output.Result, clock.Elapsed.TotalSeconds, peakBytes / 1e6)
            : throw new InvalidOperationException($"{program} {string.Join(' ', args)} ended with exit code {process.ExitCode}.");
    }

    private static long PeakBytesOf(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (InvalidOperationException)
        {
            // It has just ended.
            return 0;
        }
    }
}
