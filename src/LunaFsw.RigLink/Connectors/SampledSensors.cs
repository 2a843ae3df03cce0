using System.Buffers.Binary;
using System.Device.I2c;
using System.Device.Spi;
using System.Diagnostics.CodeAnalysis;
using LunaFsw.RigLink.Protocol;

namespace LunaFsw.RigLink.Connectors;

/// <summary>Puts samples in engineering units behind the chips' registers, so the drivers, ranges and resolutions still apply.</summary>
/// <param name="imuCount">Null if the plant did not say, and then it sends one IMU and no temperature.</param>
[SuppressMessage("Design", "CA1001", Justification = "The connectors hold nothing but memory.")]
internal sealed class SampledSensors(double gaugeFullScaleBar, Inbox? scanner = null, int? imuCount = null) : IPlantSensors
{
    private const double NoReturnCm = 18000;

    private readonly SampledImu[] _imus = imuCount == 2 ? [new(), new()] : [new()];
    private readonly SerialInbox _altimeter = new();
    private readonly SampledI2c _tank = SampledI2c.Ads1115();
    private readonly SampledI2c _power = SampledI2c.Ina236();

    public IReadOnlyList<SpiDevice> Imus => _imus;

    public Stream Altimeter => _altimeter;

    public I2cDevice TankGauge => _tank;

    public I2cDevice PowerMonitor => _power;

    public ReadOnlySpan<byte> Burst => [];

    public bool TryTake(MessageKind kind, long timeUs, WireReader body, out Stalls stalls)
    {
        stalls = Stalls.None;
        var (forceMps2, rateRadps) = (body.Vector(), body.Vector());
        var (rangeM, tankBar, busV, busA) = (body.F64(), body.F64(), body.F64(), body.F64());
        var temperatureC = imuCount is null ? double.NaN : body.F64();
        var (force2Mps2, rate2Radps, temperature2C) = imuCount == 2 ? (body.Vector(), body.Vector(), body.F64()) : default;
        var scans = scanner is null ? default : body.Blocks();
        if (kind != MessageKind.Samples || !body.IsWhole)
        {
            return false;
        }

        _imus[0].Sample(timeUs, forceMps2, rateRadps, temperatureC);
        if (imuCount == 2)
        {
            _imus[1].Sample(timeUs, force2Mps2, rate2Radps, temperature2C);
        }

        SendRange(rangeM);
        scanner?.DeliverEach(scans);

        // 4–20 mA across 100 Ω at 125 µV a count; a 4 mΩ shunt at 2.5 µV; the bus at 1.6 mV.
        _tank.Convert(register: 0, (0.4 + 1.6 * tankBar / gaugeFullScaleBar) / 125e-6);
        _power.Convert(register: 1, busA * 0.004 / 2.5e-6);
        _power.Convert(register: 2, Math.Max(0, busV) / 1.6e-3);
        return true;
    }

    public void BeginFrame()
    {
        // A sample is in its registers as soon as it is taken.
    }

    private void SendRange(double rangeM)
    {
        if (double.IsNaN(rangeM))
        {
            return;
        }

        Span<byte> frame = [0x59, 0x59, 0, 0, 100, 0, 0, 0, 0];
        BinaryPrimitives.WriteUInt16LittleEndian(frame[2..], (ushort)Math.Clamp(Math.Round(rangeM * 100), 1, NoReturnCm));
        foreach (var summand in frame[..^1])
        {
            frame[^1] += summand;
        }

        _altimeter.Deliver(frame);
    }
}
