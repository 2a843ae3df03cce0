using System.CommandLine;
using System.Runtime.CompilerServices;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Onboard;
using LunaFsw.Onboard.Linux;

namespace LunaFsw.Benchmarks.Timing;

internal static class TimingCommand
{
    private const double MostMedianRatio = 1.5, MostP99Ratio = 1.1;
    private const int MostTaskSetUs = 100;

    public static Command Create(TextWriter output)
    {
        var seconds = new Option<int>("--seconds") { Description = "How long to measure, from 1 to 3600.", DefaultValueFactory = _ => 300 };
        var core = new Option<int>("--core") { Description = "For both loops.", DefaultValueFactory = _ => Environment.ProcessorCount - 1 };
        var command = new Command("timing", "Wake-up lateness beside cyclictest, allocation, and each frame's cost.") { seconds, core };
        command.SetAction(given => given.GetValue(seconds) is < 1 or > 3600 || given.GetValue(core) is < 0 or > 1023
            ? throw new InputException("--seconds must be from 1 to 3600, and --core from 0 to 1023")
            : Run(given.GetValue(seconds), given.GetValue(core), output));
        return command;
    }

    private static int Run(int seconds, int core, TextWriter output)
    {
#if !NATIVE
        output.WriteLine("note: on .NET the JIT's first tier allocates. For true figures use tools/LunaFsw.Benchmarks/run.sh timing.");
#endif
        var settings = new RealtimeSettings(Core: core);
        using var flights = new PacedFlights(MissionReader.Load("examples/reference-sortie.toml"), seconds);
        using var serial = new SerialLoad();
        using var cyclictest = new Cyclictest(settings.Priority, core, seconds);
        Finding? denied = null;
        var control = new Thread(() =>
        {
            if ((denied = Array.Find(Realtime.Enter(settings), finding => finding.Problem is not null)) is null)
            {
                flights.Fly(serial);
            }
        });
        control.Start();
        control.Join();
        if (denied is not null)
        {
            throw new InputException($"{denied.Subject}: {denied.Problem}");
        }

        var build = RuntimeFeature.IsDynamicCodeCompiled ? "JIT build, which is not what flies" : "native build";
        output.WriteLine($"{seconds} s on core {core} at priority {settings.Priority}, {build}\n");
        var isMet = CompareLateness(flights.Lateness, cyclictest.Lateness(), output) & ListTaskSets(flights.Frames, output)
            & ListSerialLoad(serial, seconds, output) & flights.AllocatedBytes == 0;
        output.WriteLine($"allocated in flight, on all threads: {flights.AllocatedBytes} bytes (target: 0)\n");
        output.WriteLine(isMet ? "Every target is met." : "A target is missed.");
        return isMet ? OnboardProgram.Success : OnboardProgram.BadResult;
    }

    private static bool CompareLateness(Histogram ours, Histogram kernels, TextWriter output)
    {
        var isMet = true;
        output.WriteLine("lateness, us  lunafsw  cyclictest  ratio  target");
        foreach (var (name, share, most) in new[] { ("median", 0.5, MostMedianRatio), ("p99", 0.99, MostP99Ratio) })
        {
            var ratio = (double)ours.Quantile(share) / Math.Max(1, kernels.Quantile(share));
            isMet &= ratio <= most;
            output.WriteLine($"{name,-12}{ours.Quantile(share),9}{kernels.Quantile(share),12}{ratio,7:F2}{most,8}");
        }

        return isMet;
    }

    /// <returns>False if the sensors did not stream, in which case the other figures show nothing.</returns>
    private static bool ListSerialLoad(SerialLoad serial, int seconds, TextWriter output)
    {
        var (rangesHz, packetsHz) = ((double)serial.Ranges / seconds, (double)serial.Packets / seconds);
        output.WriteLine($"on pseudo-terminals: {rangesHz:F1} of 100 ranges and {packetsHz:F1} of 375 LD19 packets a second; "
            + $"echo age {serial.EchoAges.Quantile(0.5)} us at the median and {serial.EchoAges.Quantile(0.99)} at p99");
        return rangesHz > 90 && packetsHz > 340;
    }

    private static bool ListTaskSets((int Tasks, long TookNs)[] frames, TextWriter output)
    {
        var worstUs = 0;
        output.WriteLine($"\n frames  median, us  p99.9, us  tasks (target: p99.9 under {MostTaskSetUs})");
        foreach (var set in frames.GroupBy(frame => frame.Tasks).OrderBy(set => set.Key))
        {
            var took = new Histogram();
            set.ToList().ForEach(frame => took.Add(frame.TookNs / 1000));
            worstUs = Math.Max(worstUs, took.Quantile(0.999));
            output.WriteLine($"{took.Count,7}{took.Quantile(0.5),12}{took.Quantile(0.999),11}  {TaskSetTimer.NameOf(set.Key)}");
        }

        output.WriteLine();
        return worstUs < MostTaskSetUs;
    }
}
