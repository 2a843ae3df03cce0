using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace LunaFsw.Devices.Linux;

/// <summary>The system calls of the drivers. Every number here is the same on x86-64 and ARM64.</summary>
internal static unsafe partial class Libc
{
    public const int NoSuchFile = 2;
    public const int Interrupted = 4;
    public const int WouldBlock = 11;
    public const int AccessDenied = 13;
    public const int Busy = 16;
    public const short Readable = 0x1;

    private const short PollError = 0x8, PollHangUp = 0x10, PollNotOpen = 0x20;
    private const int ReadWrite = 0x2;
    private const int NoControllingTerminal = 0x100;
    private const int NonBlocking = 0x800;
    private const int CloseOnExec = 0x80000;

    public static int Errno => Marshal.GetLastPInvokeError();

    public static string Words(int errno) => Marshal.GetPInvokeErrorMessage(errno);

    /// <param name="group">The group that usually owns such a device.</param>
    /// <exception cref="DeviceException">It cannot be opened.</exception>
    public static SafeFileHandle OpenDevice(string path, string group)
    {
        RequireLinux(path);
        return OpenDescriptor(path) is >= 0 and var descriptor ? new(descriptor, ownsHandle: true) : throw CannotOpen(path, Errno, group);
    }

    /// <returns>-1 if it failed, and <see cref="Errno"/> says why.</returns>
    public static int OpenDescriptor(string path) => Open(path, ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec);

    public static void RequireLinux(string path)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new DeviceException($"Cannot open {path}: this driver needs Linux.");
        }
    }

    public static DeviceException CannotOpen(string path, int errno, string group) =>
        new($"Cannot open {path}: {Words(errno)}{(errno == AccessDenied ? $"; add this user to the group '{group}'" : "")}.");

    /// <summary>Waits for one of <paramref name="events"/>.</summary>
    /// <returns>Whether the file has failed, or its far end has gone.</returns>
    public static bool IsBrokenAfterWaiting(int descriptor, short events, int timeoutMs)
    {
        var request = new PollRequest { Descriptor = descriptor, Events = events };
        return Poll(&request, 1, timeoutMs) > 0 && (request.Happened & (PollError | PollHangUp | PollNotOpen)) != 0;
    }

    /// <returns>False if it failed, and <see cref="Errno"/> says why.</returns>
    public static bool Control<T>(SafeFileHandle file, uint request, ref T argument) where T : unmanaged
    {
        fixed (T* address = &argument)
        {
            return Ioctl(file, request, address) >= 0;
        }
    }

    /// <inheritdoc cref="Control{T}(SafeFileHandle, uint, ref T)"/>
    public static bool Control<T>(int descriptor, uint request, ref T argument) where T : unmanaged
    {
        fixed (T* address = &argument)
        {
            return Ioctl(descriptor, request, address) >= 0;
        }
    }

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int descriptor, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "close")]
    public static partial int Close(int descriptor);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Lock(int descriptor, int operation);

    [LibraryImport("libc", EntryPoint = "tcflush", SetLastError = true)]
    public static partial int FlushTerminal(int descriptor, int queue);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(SafeFileHandle file, nuint request, void* argument);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(int descriptor, nuint request, void* argument);

    [LibraryImport("libc", EntryPoint = "poll")]
    private static partial int Poll(PollRequest* requests, nuint count, int timeoutMs);

    [StructLayout(LayoutKind.Sequential)]
    private struct PollRequest
    {
        public int Descriptor;
        public short Events;
        public short Happened;
    }
}
