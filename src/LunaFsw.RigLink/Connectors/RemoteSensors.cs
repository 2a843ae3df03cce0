using System.Device.I2c;
using System.Device.Spi;
using System.Diagnostics.CodeAnalysis;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Chips that live in the rig: their bus traffic crosses the link as bytes.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The connectors hold nothing but memory; the link owns the sockets.")]
internal sealed class RemoteSensors(RigClient link, Requester[] lanes, Inbox? scanner) : IPlantSensors
{
    private readonly RemoteSpi _imu = new(new(link, lanes[(int)Lane.Imu]), link.Pace);
    private readonly SerialInbox _altimeter = new();

    public SpiDevice Imu => _imu;

    public Stream Altimeter => _altimeter;

    public I2cDevice TankGauge { get; } = new RemoteI2c(new(link, lanes[(int)Lane.TankGauge]), 0x48);

    public I2cDevice PowerMonitor { get; } = new RemoteI2c(new(link, lanes[(int)Lane.PowerMonitor]), 0x40);

    public bool TryTake(MessageKind kind, WireReader body, out Stalls stalls)
    {
        stalls = (Stalls)body.U8();
        var spi = body.Block();
        var serial = body.Block();
        var scans = scanner is null ? default : body.Blocks();
        if (kind != MessageKind.Step || !body.IsWhole || !_imu.TryTake(spi))
        {
            return false;
        }

        _altimeter.Deliver(serial);
        scanner?.DeliverEach(scans);
        return true;
    }

    public void BeginFrame() => _imu.BeginFrame();

    public ReadOnlySpan<byte> EndFrame() => _imu.EndFrame();

    private sealed class RemoteI2c(RemoteBus bus, int address) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings { get; } = new(busId: 1, address);

        public override void Read(Span<byte> buffer) => bus.Transfer([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => bus.Transfer(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) => bus.Transfer(writeBuffer, readBuffer);
    }
}
