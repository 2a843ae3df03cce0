using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using LunaFsw.Missions;

namespace LunaFsw.Benchmarks.Timing;

/// <summary>The kernel's own wake-up lateness, measured half a millisecond after each frame so that neither delays the other.</summary>
internal sealed class Cyclictest : IDisposable
{
    private readonly Process _process;

    public Cyclictest(int priority, int core, int seconds)
    {
        string[] arguments =
        [
            "--quiet", "--mlockall", "--threads=1", "--interval=1000", "--secaligned=500",
            $"--priority={priority}", $"--affinity={core}", $"--duration={seconds}", $"--histogram={Histogram.Bins}",
        ];
        try
        {
            _process = Process.Start(new ProcessStartInfo("cyclictest", arguments) { RedirectStandardOutput = true })!;
        }
        catch (Win32Exception)
        {
            throw new InputException("cyclictest is not installed; it is in the package rt-tests");
        }
    }

    /// <summary>Waits for it to end.</summary>
    public Histogram Lateness()
    {
        var lateness = new Histogram();
        while (_process.StandardOutput.ReadLine() is { } line)
        {
            switch (line.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries))
            {
                case ["#", "Histogram", "Overflows:", var count]:
                    lateness.Add(Histogram.Bins, Number(count));
                    break;
                case [var microseconds, var count] when char.IsAsciiDigit(microseconds[0]):
                    lateness.Add(Number(microseconds), Number(count));
                    break;
            }
        }

        return lateness.Count > 0 ? lateness : throw new InputException("cyclictest measured nothing; run this as root");

        static long Number(string digits) => long.Parse(digits, CultureInfo.InvariantCulture);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.Dispose();
    }
}
