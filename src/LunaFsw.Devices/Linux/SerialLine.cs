using System.Runtime.InteropServices;
using LunaFsw.Signals;

namespace LunaFsw.Devices.Linux;

/// <summary>
/// A serial port, raw and 8N1. A read waits for no byte, but can sleep for milliseconds on the kernel's buffer work, so it is
/// not for the control thread. It holds a bare descriptor, since a new handle at each reopening would allocate.
/// </summary>
internal sealed class SerialLine : PortStream, ISerialLine
{
    // From asm-generic/termbits.h and ioctls.h. The termios2 calls take the rate as a number.
    private const uint GetSettings = 0x802C542A;
    private const uint SetSettings = 0x402C542B;
    private const uint EightBits = 0x30;
    private const uint Receive = 0x80;
    private const uint IgnoreModemLines = 0x800;
    private const uint RateAsNumber = 0x1000;
    private const int InputQueue = 0;
    private const int ExclusiveWithoutWaiting = 2 | 4;
    private const int Closed = -1;

    private readonly string _device;
    private readonly int _baud;
    private int _port = Closed;

    private SerialLine(string device, int baud) => (_device, _baud) = (device, baud);

    private enum Refusal
    {
        None,
        CannotOpen,
        NotSerial,
        InUse,
        Settings,
    }

    public bool IsOpen => _port != Closed;

    /// <exception cref="DeviceException">The device is absent, is in use, or is not a serial port.</exception>
    public static SerialLine Open(string device, int baud)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(baud);
        Libc.RequireLinux(device);
        var line = new SerialLine(device, baud);
        return line.Connect(out var errno) switch
        {
            Refusal.None => line,
            Refusal.CannotOpen => throw Libc.CannotOpen(device, errno, "dialout"),
            Refusal.NotSerial => throw new DeviceException($"{device} is not a serial port."),
            Refusal.InUse => throw new DeviceException($"{device} is in use by another program."),
            _ => throw new DeviceException($"{device} cannot be set to {baud} baud: {Libc.Words(errno)}."),
        };
    }

    public bool TryReopen() => IsOpen || Connect(out _) == Refusal.None;

    /// <summary>A terminal that has been hung up reads as an empty one, so only this call sees it go.</summary>
    public void Wait(int timeoutMs)
    {
        if (IsOpen && Libc.IsBrokenAfterWaiting(_port, Libc.Readable, timeoutMs))
        {
            Disconnect();
        }
    }

    public override int Read(Span<byte> buffer)
    {
        var count = IsOpen ? (int)Libc.Read(_port, buffer, buffer.Length) : 0;
        if (count < 0 && Libc.Errno is not (Libc.WouldBlock or Libc.Interrupted))
        {
            Disconnect();
        }

        return Math.Max(count, 0);
    }

    protected override void Dispose(bool disposing)
    {
        Disconnect();
        base.Dispose(disposing);
    }

    private Refusal Connect(out int errno)
    {
        _port = Libc.OpenDescriptor(_device);
        var refusal = IsOpen ? SetUp() : Refusal.CannotOpen;
        errno = Libc.Errno;
        if (refusal != Refusal.None)
        {
            Disconnect();
        }

        return refusal;
    }

    private Refusal SetUp()
    {
        Settings settings = default;
        if (!Libc.Control(_port, GetSettings, ref settings))
        {
            return Refusal.NotSerial;
        }

        // Two readers would each get some of the bytes.
        if (Libc.Lock(_port, ExclusiveWithoutWaiting) != 0)
        {
            return Refusal.InUse;
        }

        // With every other flag clear, no byte is translated, echoed or taken for a signal or for flow control.
        settings = new() { Control = EightBits | Receive | IgnoreModemLines | RateAsNumber, InputBaud = _baud, OutputBaud = _baud };
        return Libc.Control(_port, SetSettings, ref settings) && Libc.FlushTerminal(_port, InputQueue) == 0
            ? Refusal.None
            : Refusal.Settings;
    }

    /// <summary>At once: while its old port is held open, a USB adapter comes back under another name.</summary>
    private void Disconnect()
    {
        if (IsOpen)
        {
            _ = Libc.Close(_port);
            _port = Closed;
        }
    }

    [StructLayout(LayoutKind.Explicit, Size = 44)]
    private struct Settings
    {
        [FieldOffset(8)] public uint Control;
        [FieldOffset(36)] public int InputBaud;
        [FieldOffset(40)] public int OutputBaud;
    }
}
