using System.Device.I2c;
using System.Device.Spi;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink.Connectors;

/// <summary>A plant's sensors, as the drivers see them. The methods are for the control thread.</summary>
internal interface IPlantSensors
{
    /// <summary>One or two.</summary>
    IReadOnlyList<SpiDevice> Imus { get; }

    Stream Altimeter { get; }

    I2cDevice TankGauge { get; }

    I2cDevice PowerMonitor { get; }

    /// <summary>The SPI transfer that the plant should make on each IMU with each step; empty for none.</summary>
    ReadOnlySpan<byte> Burst { get; }

    /// <param name="body">A step, after its time.</param>
    /// <returns>False if it is malformed, and then nothing has changed.</returns>
    bool TryTake(MessageKind kind, long timeUs, WireReader body, out Stalls stalls);

    void BeginFrame();
}
