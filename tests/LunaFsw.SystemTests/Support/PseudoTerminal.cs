using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace LunaFsw.SystemTests.Support;

/// <summary>The far end of a serial cable.</summary>
internal sealed class PseudoTerminal : IDisposable
{
    private const int Flags = 0x80102; // O_RDWR, O_NOCTTY and O_CLOEXEC.

    private readonly FileStream _master;

    public PseudoTerminal()
    {
        var (master, name) = (OpenMaster(Flags), new byte[64]);
        Assert.True(master >= 0 && Unlock(master) == 0 && NameOf(master, name, name.Length) == 0, "There is no pseudo-terminal to be had.");
        _master = new(new SafeFileHandle(master, ownsHandle: true), FileAccess.Write, bufferSize: 0);
        Device = Encoding.ASCII.GetString(name).TrimEnd('\0');
    }

    public string Device { get; }

    public void Send(ReadOnlySpan<byte> bytes) => _master.Write(bytes);

    public void Dispose() => _master.Dispose();

    [DllImport("libc", EntryPoint = "posix_openpt")]
    private static extern int OpenMaster(int flags);

    [DllImport("libc", EntryPoint = "unlockpt")]
    private static extern int Unlock(int master);

    [DllImport("libc", EntryPoint = "ptsname_r")]
    private static extern int NameOf(int master, [Out] byte[] name, nint size);
}
