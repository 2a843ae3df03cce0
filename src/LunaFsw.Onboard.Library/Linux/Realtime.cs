using System.Globalization;
using System.Runtime.InteropServices;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Onboard.Linux;

/// <param name="Problem">What is wrong and how to mend it; null if all is well.</param>
internal sealed record Finding(string Subject, string? Problem, string Detail = "")
{
    /// <summary>The bench is sound, but its detail must not be missed.</summary>
    public bool IsNote { get; init; }
}

/// <summary>Asks for locked memory, a core and SCHED_FIFO. A thread that the caller starts afterwards inherits the last two.</summary>
internal static class Realtime
{
    private const int MaxCores = 1024;

    private static string LastError => Marshal.GetLastPInvokeErrorMessage();

    /// <summary>For the calling thread.</summary>
    public static Finding[] Enter(RealtimeSettings settings) =>
        settings.Priority == 0 ? [] : [LockMemory(), Pin(settings.Core), Raise(settings.Priority)];

    /// <summary>Pages are locked as they are first touched, or every thread's stack would be resident in full.</summary>
    private static Finding LockMemory()
    {
        if (Libc.LockAll(Libc.LockCurrent | Libc.LockFuture | Libc.LockOnFault) != 0)
        {
            return new("locked memory", $"denied ({LastError}), so a page fault can stall a frame; "
                + "run as the lunafsw service, as root, or after 'ulimit -l unlimited'");
        }

        // Code that first runs in flight must not wait for the SD card.
        foreach (var mapping in
            File.ReadAllLines("/proc/self/maps").Select(line => line.Split(' ', 6, StringSplitOptions.RemoveEmptyEntries)))
        {
            if (mapping is [var range, ['r', ..], _, _, _, ['/', ..]] && range.Split('-') is [var from, var to])
            {
                _ = Libc.Lock(Address(from), Address(to) - Address(from));
            }
        }

        return new("locked memory", null);

        static nuint Address(string hex) => nuint.Parse(hex, NumberStyles.HexNumber, CultureInfo.InvariantCulture);
    }

    private static Finding Pin(int? wanted)
    {
        var mask = new ulong[MaxCores / 64];
        _ = Libc.GetAffinity(Libc.ThisThread, MaxCores / 8, mask);
        var allowed = Enumerable.Range(0, MaxCores).Where(core => (mask[core / 64] >> core & 1) != 0).ToList();
        var chosen = wanted ?? allowed.LastOrDefault();
        Array.Clear(mask);
        mask[chosen / 64] = 1UL << chosen;
        return Libc.SetAffinity(Libc.ThisThread, MaxCores / 8, mask) == 0
            ? new("pinned core", null, $"core {chosen}")
            : new(
                "pinned core", $"core {chosen} is denied ({LastError}); set core under [realtime] to one of {string.Join(", ", allowed)}");
    }

    private static Finding Raise(int priority) => Libc.SetScheduler(Libc.ThisThread, Libc.SchedFifo, priority) == 0
        ? new("SCHED_FIFO", null, $"priority {priority}")
        : new("SCHED_FIFO", $"priority {priority} is denied ({LastError}), so other programs can delay valve edges; "
            + $"run as the lunafsw service, as root, or after 'ulimit -r {priority}'");
}
