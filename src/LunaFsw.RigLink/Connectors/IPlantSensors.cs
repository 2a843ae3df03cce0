using System.Device.I2c;
using System.Device.Spi;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink.Connectors;

/// <summary>A plant's sensors, as the drivers see them. The methods are for the control thread.</summary>
internal interface IPlantSensors
{
    SpiDevice Imu { get; }

    Stream Altimeter { get; }

    I2cDevice TankGauge { get; }

    I2cDevice PowerMonitor { get; }

    /// <param name="body">A step, after its time.</param>
    /// <returns>False if it is malformed, and then nothing has changed.</returns>
    bool TryTake(MessageKind kind, WireReader body, out Stalls stalls);

    void BeginFrame();

    /// <returns>The SPI transfer that the plant should make with its next step; empty for none.</returns>
    ReadOnlySpan<byte> EndFrame();
}
