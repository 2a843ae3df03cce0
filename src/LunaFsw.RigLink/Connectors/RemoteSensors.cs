using System.Device.I2c;
using System.Device.Spi;
using System.Diagnostics.CodeAnalysis;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Chips that live in the rig: their bus traffic crosses the link as bytes.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The connectors hold nothing but memory; the link owns the sockets.")]
internal sealed class RemoteSensors(RigClient link, Requester[] lanes, int imuCount, Inbox? scanner) : IPlantSensors
{
    private readonly RemoteImu[] _imus =
        [.. new[] { Lane.Imu, Lane.Imu2 }.Take(imuCount).Select(lane => new RemoteImu(new(link, lanes[(int)lane]), link.Pace))];
    private readonly SerialInbox _altimeter = new();

    public IReadOnlyList<SpiDevice> Imus => _imus;

    public Stream Altimeter => _altimeter;

    public I2cDevice TankGauge { get; } = new RemoteI2c(new(link, lanes[(int)Lane.TankGauge]), 0x48);

    public I2cDevice PowerMonitor { get; } = new RemoteI2c(new(link, lanes[(int)Lane.PowerMonitor]), 0x40);

    public ReadOnlySpan<byte> Burst => RemoteImu.Burst;

    public bool TryTake(MessageKind kind, long timeUs, WireReader body, out Stalls stalls)
    {
        stalls = (Stalls)body.U8();
        var spi = body.Block();
        var serial = body.Block();
        var secondSpi = _imus.Length > 1 ? body.Block() : spi;
        var scans = scanner is null ? default : body.Blocks();
        if (kind != MessageKind.Step || !body.IsWhole || spi.Length != Burst.Length || secondSpi.Length != Burst.Length)
        {
            return false;
        }

        for (var index = 0; index < _imus.Length; index++)
        {
            _imus[index].Take(timeUs, index == 0 ? spi : secondSpi);
        }

        _altimeter.Deliver(serial);
        scanner?.DeliverEach(scans);
        return true;
    }

    public void BeginFrame()
    {
        foreach (var imu in _imus)
        {
            imu.CatchUp();
        }
    }

    private sealed class RemoteI2c(RemoteBus bus, int address) : I2cDevice
    {
        public override I2cConnectionSettings ConnectionSettings { get; } = new(busId: 1, address);

        public override void Read(Span<byte> buffer) => bus.Transfer([], buffer);

        public override void Write(ReadOnlySpan<byte> buffer) => bus.Transfer(buffer, []);

        public override void WriteRead(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer) => bus.Transfer(writeBuffer, readBuffer);
    }
}
