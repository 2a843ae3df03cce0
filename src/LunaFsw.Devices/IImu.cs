namespace LunaFsw.Devices;

/// <summary>
/// The driver of an IMU that samples at 1 kHz or faster. It is called from one thread at a time, and does not own its bus.
/// It need not catch the bus's <see cref="IOException"/>, which counts as a chip that does not answer.
/// </summary>
public interface IImu
{
    /// <summary>True if the bus can hang, as I2C can. A worker thread then reads the chip, in place of the control thread.</summary>
    bool MayBlock { get; }

    /// <summary>Identifies, resets and configures the chip: at power-on, and again if it loses its settings.</summary>
    /// <returns>Each time for which the chip must be left alone. Yield it, and do not sleep: the clock may be simulated.</returns>
    /// <exception cref="DeviceException">The chip is absent, is another part, or does not work.</exception>
    IEnumerable<TimeSpan> BringUpInSteps();

    /// <summary>Asked when the chip has fallen silent. It changes no setting and takes no sample.</summary>
    /// <returns>False if the chip needs bringing up, as after a brown-out.</returns>
    /// <exception cref="DeviceException">The chip does not answer.</exception>
    bool HasKeptItsSettings();

    /// <summary>Called each millisecond. It must not allocate.</summary>
    /// <param name="measurements">Takes what the chip has measured since the last call, oldest first. There is room for 16 or more.</param>
    /// <returns>How many it wrote: 0 if there is nothing new, and several from a FIFO.</returns>
    int Read(Span<ImuMeasurement> measurements);
}
