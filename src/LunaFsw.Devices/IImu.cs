using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>An IMU that samples at 1 kHz. For one thread at a time.</summary>
internal interface IImu
{
    /// <summary>Its bus can hang, so the control thread must stay off it.</summary>
    bool MayBlock { get; }

    /// <summary>Identifies, resets and configures the chip. The caller lets each time pass before it asks for the next.</summary>
    /// <exception cref="DeviceException">The chip is absent, is another part, or does not work.</exception>
    IEnumerable<TimeSpan> BringUpInSteps();

    /// <summary>False after a brown-out. It changes no setting and takes no sample.</summary>
    /// <exception cref="DeviceException">The chip does not answer.</exception>
    bool HasKeptItsSettings();

    /// <summary>The newest sample since the last call, or a missing one.</summary>
    ImuSample Read();
}
