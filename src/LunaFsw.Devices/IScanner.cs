using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>A scanning LiDAR, read on the control thread.</summary>
internal interface IScanner
{
    /// <summary>The last <see cref="Read"/> found a well-formed packet.</summary>
    bool IsHeard { get; }

    long Packets { get; }

    long BadPackets { get; }

    /// <summary>For a scanner that has been unplugged: its clock may have started again.</summary>
    void ForgetClock();

    /// <param name="timeUs">The frame's.</param>
    /// <returns>What has come since the last call, oldest first. The next call writes over it.</returns>
    ReadOnlyMemory<ScanPoint> Read(long timeUs);
}
