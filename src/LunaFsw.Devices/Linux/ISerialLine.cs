namespace LunaFsw.Devices.Linux;

/// <summary>A serial port that can be unplugged. For one thread. No call throws or allocates, and any may sleep.</summary>
internal interface ISerialLine : IDisposable
{
    /// <summary>False from the loss of the device until it is reopened.</summary>
    bool IsOpen { get; }

    /// <summary>Returns when bytes have arrived, the device is lost, or the time has passed.</summary>
    void Wait(int timeoutMs);

    /// <returns>0 when nothing has arrived.</returns>
    int Read(Span<byte> buffer);

    /// <summary>Opens the path afresh, so that a link is followed to wherever it now leads.</summary>
    bool TryReopen();
}
