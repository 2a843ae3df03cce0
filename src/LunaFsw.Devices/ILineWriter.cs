using System.Device.Gpio;

namespace LunaFsw.Devices;

/// <summary>A GPIO driver that can report a failed write without an exception, since each throw allocates.</summary>
internal interface ILineWriter
{
    /// <returns>False if any of the lines may not have been written.</returns>
    bool TryWrite(ReadOnlySpan<PinValuePair> writes);
}
