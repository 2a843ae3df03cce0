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
        if (!OperatingSystem.IsLinux())
        {
            throw new DeviceException($"Cannot open {path}: this driver needs Linux.");
        }

        var descriptor = Open(path, ReadWrite | NoControllingTerminal | NonBlocking | CloseOnExec);
        var errno = Errno;
        var advice = errno == AccessDenied ? $"; add this user to the group '{group}'" : "";
        return descriptor >= 0
            ? new(descriptor, ownsHandle: true)
            : throw new DeviceException($"Cannot open {path}: {Words(errno)}{advice}.");
    }

    /// <returns>False if it failed, and <see cref="Errno"/> says why.</returns>
    public static bool Control<T>(SafeFileHandle file, uint request, ref T argument) where T : unmanaged
    {
        fixed (T* address = &argument)
        {
            return Ioctl(file, request, address) >= 0;
        }
    }

    [LibraryImport("libc", EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(SafeFileHandle file, Span<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(SafeFileHandle file, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport("libc", EntryPoint = "flock", SetLastError = true)]
    public static partial int Lock(SafeFileHandle file, int operation);

    [LibraryImport("libc", EntryPoint = "tcflush", SetLastError = true)]
    public static partial int FlushTerminal(SafeFileHandle file, int queue);

    [LibraryImport("libc", EntryPoint = "open", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "ioctl", SetLastError = true)]
    private static partial int Ioctl(SafeFileHandle file, nuint request, void* argument);
}
