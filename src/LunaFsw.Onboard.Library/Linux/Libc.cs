using System.Runtime.InteropServices;

namespace LunaFsw.Onboard.Linux;

/// <summary>The calls that the program needs and .NET lacks. Layouts and numbers are those of x86-64 and ARM64.</summary>
internal static partial class Libc
{
    public const int ClockMonotonic = 1;
    public const int AbsoluteTime = 1;
    public const int Interrupted = 4;
    public const int SchedFifo = 1;
    public const int LockCurrent = 1, LockFuture = 2, LockOnFault = 4;

    public const int KillSignal = 9, UserSignal1 = 10;
    public const int SetParentDeathSignal = 1;

    /// <summary>For the scheduler's calls.</summary>
    public const int ThisThread = 0;

    [LibraryImport("libc", EntryPoint = "clock_gettime")]
    public static partial int GetTime(int clock, out Timespec time);

    /// <returns>The error's number itself.</returns>
    [LibraryImport("libc", EntryPoint = "clock_nanosleep")]
    public static partial int Sleep(int clock, int flags, in Timespec until, nint remaining);

    [LibraryImport("libc", EntryPoint = "sched_setscheduler", SetLastError = true)]
    public static partial int SetScheduler(int thread, int policy, in int priority);

    [LibraryImport("libc", EntryPoint = "sched_getaffinity", SetLastError = true)]
    public static partial int GetAffinity(int thread, nint bytes, Span<ulong> cores);

    [LibraryImport("libc", EntryPoint = "sched_setaffinity", SetLastError = true)]
    public static partial int SetAffinity(int thread, nint bytes, ReadOnlySpan<ulong> cores);

    [LibraryImport("libc", EntryPoint = "mlockall", SetLastError = true)]
    public static partial int LockAll(int flags);

    [LibraryImport("libc", EntryPoint = "mlock", SetLastError = true)]
    public static partial int Lock(nuint address, nuint bytes);

    [LibraryImport("libc", EntryPoint = "write")]
    public static partial nint Write(SafeHandle file, ReadOnlySpan<byte> buffer, nint bytes);

    [LibraryImport("libc", EntryPoint = "kill")]
    public static partial int Signal(int process, int signal);

    [LibraryImport("libc", EntryPoint = "prctl")]
    public static partial int ControlProcess(int option, nuint value);

    [LibraryImport("libc", EntryPoint = "getppid")]
    public static partial int ParentProcess();

    /// <param name="arguments">The program's name first, and null last.</param>
    [LibraryImport("libc", EntryPoint = "execv", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Execute(string path, string?[] arguments);

    [StructLayout(LayoutKind.Sequential)]
    public readonly record struct Timespec(long Seconds, long Nanoseconds);
}
