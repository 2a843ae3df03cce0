using System.Device.Spi;

namespace LunaFsw.RigLink.Connectors;

/// <summary>
/// The rig repeats a frame's last read along with the next step, so a steady frame needs no round trip of its own.
/// In real time the control thread reads zeros, which is no sample, when it asks for anything else.
/// </summary>
internal sealed class RemoteSpi(RemoteBus bus, RigPace pace) : SpiDevice
{
    private readonly byte[] _request = new byte[RemoteBus.MaxBytes];
    private readonly byte[] _asked = new byte[RemoteBus.MaxBytes];
    private readonly byte[] _reply = new byte[RemoteBus.MaxBytes];
    private int _nextBytes;
    private int _askedBytes;
    private int _readyBytes;
    private volatile int _controlThread = -1;

    public override SpiConnectionSettings ConnectionSettings { get; } = new(busId: 0, chipSelectLine: 0);

    public void BeginFrame() => _controlThread = Environment.CurrentManagedThreadId;

    public ReadOnlySpan<byte> EndFrame()
    {
        (_askedBytes, _nextBytes, _readyBytes) = (_nextBytes, 0, 0);
        _request.CopyTo(_asked, 0);
        return _asked.AsSpan(0, _askedBytes);
    }

    public bool TryTake(ReadOnlySpan<byte> reply)
    {
        _readyBytes = reply.Length == _askedBytes ? _askedBytes : 0;
        return reply.Length == _askedBytes && reply.TryCopyTo(_reply);
    }

    public override void Read(Span<byte> buffer) => bus.Transfer([], buffer);

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (pace == RigPace.Lockstep)
        {
            _nextBytes = 0;
        }

        bus.Transfer(buffer, []);
    }

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        if (pace == RigPace.RealTime && Environment.CurrentManagedThreadId != _controlThread)
        {
            bus.Transfer(writeBuffer, readBuffer);
            return;
        }

        if (_readyBytes > 0 && writeBuffer.SequenceEqual(_asked.AsSpan(0, _readyBytes)))
        {
            _reply.AsSpan(0, _readyBytes).CopyTo(readBuffer);
            _readyBytes = 0;
        }
        else if (pace == RigPace.Lockstep)
        {
            bus.Transfer(writeBuffer, readBuffer);
        }
        else
        {
            readBuffer.Clear();
        }

        writeBuffer.CopyTo(_request);
        _nextBytes = writeBuffer.Length;
    }
}
