namespace LunaFsw.Avionics.Slow;

/// <summary>A device that a <see cref="SlowBus"/> looks after. Both calls come on the worker's thread, and may block.</summary>
internal interface ISlowDevice
{
    /// <summary>How long a device that keeps failing is left alone. At least half a second.</summary>
    TimeSpan Backoff { get; }

    /// <summary>The routine work, which allocates nothing.</summary>
    /// <returns>False if the device needs <see cref="RecoverAsync"/>, as it does at power-on.</returns>
    bool Poll();

    /// <summary>One attempt to make the device work. It waits on <paramref name="clock"/> alone.</summary>
    /// <exception cref="Devices.DeviceException">The attempt failed.</exception>
    Task RecoverAsync(TimeProvider clock);
}
