using LunaFsw.Devices;
using LunaFsw.Onboard.Hosting;

namespace LunaFsw.Onboard.Linux;

/// <summary>Opening the device starts its timer. Unless it is fed or disposed of, the board then resets.</summary>
internal sealed class KernelWatchdog : IWatchdog
{
    public const string Advice = "give the user write access to it, and leave RuntimeWatchdogSec off, or systemd holds it";

    private readonly FileStream _device;

    public KernelWatchdog(string path)
    {
        try
        {
            _device = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new DeviceException($"The watchdog {path} cannot be opened ({failure.Message.TrimEnd('.')}); {Advice}.", failure);
        }
    }

    public void Feed() => _device.Write("."u8);

    /// <summary>The kernel stops the timer only if a V is the last thing written before the close.</summary>
    public void Dispose()
    {
        _device.Write("V"u8);
        _device.Dispose();
    }
}
