using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace LunaFsw.Benchmarks.Streams;

/// <summary>The far end of a serial cable.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int Flags = 0x80902; // O_RDWR, O_NOCTTY, O_NONBLOCK and O_CLOEXEC.

    private readonly SafeFileHandle _master;

    public PseudoTerminal()
    {
        var (master, name) = (OpenMaster(Flags), new byte[64]);
        if (master < 0 || Unlock(master) != 0 || NameOf(master, name, name.Length) != 0)
        {
            throw new IOException("There is no pseudo-terminal to be had.");
        }

        (_master, Device) = (new(master, ownsHandle: true), Encoding.ASCII.GetString(name).TrimEnd('\0'));
    }

    public string Device { get; }

    /// <summary>As on a real line, bytes that nobody takes are lost, and the sender never waits.</summary>
    public void Send(ReadOnlySpan<byte> bytes) => _ = Write(_master, in MemoryMarshal.GetReference(bytes), bytes.Length);

    public void Dispose() => _master.Dispose();

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int NameOf(int master, [Out] byte[] name, nint size);

    [DllImport("libc", EntryPoint = "write")]
    private static extern nint Write(SafeFileHandle master, in byte first, nint count);
}
