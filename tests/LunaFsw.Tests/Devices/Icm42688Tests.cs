using System.Device.Spi;
using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;
using static LunaFsw.Tests.Plant.Bench;

namespace LunaFsw.Tests.Devices;

public sealed class Icm42688Tests : IDisposable
{
    private readonly Wires _bus = new();
    private readonly Icm42688 _imu;

    public Icm42688Tests() => _imu = new(_bus);

    public void Dispose() => _bus.Dispose();

    [Fact]
    public void Bring_up_sets_the_documented_registers_whatever_bank_was_left_selected()
    {
        _bus.Write([0x76, 2]);
        BringUp();

        var reply = new byte[5];
        _bus.TransferFullDuplex([0x80 | 0x4D, 0, 0, 0, 0], reply);
        Assert.Equal([0x51, 0x0F, 0x06, 0x06], reply[1..]);
    }

    [Theory]
    [InlineData(0x00, "WHO_AM_I reads 0x00, not 0x47: nothing answers")]
    [InlineData(0xFF, "WHO_AM_I reads 0xFF, not 0x47: nothing answers")]
    [InlineData(0x68, "WHO_AM_I reads 0x68, not 0x47: this is another chip")]
    public void Bring_up_tells_an_absent_chip_from_a_wrong_one(byte answer, string message)
    {
        _bus.OnReply = reply => reply.Fill(answer);
        Assert.Contains(message, Assert.Throws<DeviceException>(BringUp).Message);
    }

    [Fact]
    public void Bring_up_names_a_setting_that_did_not_take()
    {
        _bus.DeafRegister = 0x5F;
        Assert.Contains("0x5F (FifoConfig1) reads 0x00 after 0x17", Assert.Throws<DeviceException>(BringUp).Message);
    }

    [Fact]
    public void Bring_up_notices_a_gyro_that_never_starts()
    {
        var error = Assert.Throws<DeviceException>(() => _imu.BringUp(time => Wait(Math.Min(time.Milliseconds, 20))));
        Assert.Contains("no valid sample", error.Message);
    }

    [Fact]
    public void A_failing_bus_is_an_error_at_bring_up_and_a_missing_sample_after_it()
    {
        BringUp();
        _bus.OnReply = _ => throw new IOException("bus is gone");
        Assert.Equal(ImuStatus.Missing, _imu.Read().Status);
        Assert.Contains("bus is gone", Assert.Throws<DeviceException>(BringUp).Message);
    }

    [Fact]
    public void Each_sample_is_read_once()
    {
        BringUp();
        Assert.Equal(ImuStatus.Valid, _imu.Read().Status);
        Assert.Equal(ImuStatus.Missing, _imu.Read().Status);
        Wait(1);
        Assert.Equal(ImuStatus.Valid, _imu.Read().Status);
    }

    [Fact]
    public void A_packet_has_20_bits_at_32768_a_g_and_262_a_dps_and_the_temperature()
    {
        var sample = ReadFrom("78 0800 F800 0000 0010 FFEF 0000 0CF0 1234 06 0A 42");
        Assert.Equal((ImuStatus.Valid, 50f), (sample.Status, sample.TemperatureC));
        AssertNear(new Vec3(1, -1, 1 / 8192.0) * 9.81, sample.SpecificForceMps2, 1e-12);
        AssertNear(new(1, -1, 1 / 131.0), sample.RateRadps * Units.DegPerRad, 1e-12);
    }

    [Theory]
    [InlineData("78 0000 0000 0800 0000 8000 0000 0000 0000 00 00 00")]
    [InlineData("68 0000 0000 0800 0000 0000 0000 0000 0000 00 00 00")]
    [InlineData("00 0000 0000 0000 0000 0000 0000 0000 0000 00 00 00")]
    [InlineData("FF FFFF FFFF FFFF FFFF FFFF FFFF FFFF FFFF FF FF FF")]
    public void An_invalid_axis_or_a_wrong_header_is_a_missing_sample(string packet) => Assert.Equal(default, ReadFrom(packet));

    [Theory]
    [InlineData(0x00)]
    [InlineData(0xFF)]
    public void A_stuck_data_line_is_a_missing_sample(byte level)
    {
        BringUp();
        _bus.OnReply = reply => reply.Fill(level);
        Assert.Equal(default, _imu.Read());
    }

    [Fact]
    public void A_read_that_has_lost_its_place_costs_one_sample()
    {
        BringUp();
        _imu.Read();
        Wait(1);
        _bus.TransferFullDuplex([0x80 | 0x30, 0, 0, 0], new byte[4]);
        var statuses = Enumerable.Range(0, 3).Select(_ =>
        {
            Wait(1);
            return _imu.Read().Status;
        });

        Assert.Equal([ImuStatus.Missing, ImuStatus.Valid, ImuStatus.Valid], statuses.ToArray());
    }

    [Theory]
    [InlineData(15.99, -1999, nameof(ImuClipping.None))]
    [InlineData(16.01, 0, nameof(ImuClipping.Accel))]
    [InlineData(-100, 0, nameof(ImuClipping.Accel))]
    [InlineData(0, -2002, nameof(ImuClipping.Gyro))]
    public void The_end_of_a_range_is_reported_with_the_clipped_value(double g, double dps, string clipping)
    {
        BringUp();
        _imu.Read();
        _bus.Chip.Advance(new(Vec3.UnitY * g * 9.81, Vec3.UnitZ * dps * Units.RadPerDeg));
        var sample = _imu.Read();

        Assert.Equal((clipping, clipping != "None"), (sample.Clipping.ToString(), sample.Status == ImuStatus.Saturated));
        Assert.Equal(Math.Clamp(g, -16, 16), sample.SpecificForceMps2.Y / 9.81, 0.001);
    }

    [Theory]
    [InlineData(0.01, 10)]
    [InlineData(-0.01, 10)]
    [InlineData(0, 0)]
    public void Polling_the_data_registers_of_a_chip_whose_clock_is_off_skips_or_repeats_samples(double clockError, int slips)
    {
        _bus.Chip.Build(new(clockError, 0));
        BringUp();
        var reply = new byte[3];
        var rises = Enumerable.Range(0, 1002).Select(ms =>
        {
            _bus.Chip.Advance(new(Vec3.UnitX * (ms * 9.81 / 128), default));
            _bus.TransferFullDuplex([0x80 | 0x1F, 0, 0], reply);
            return (reply[1] << 8 | reply[2]) / 16.0;
        }).Skip(1).ToArray();

        Assert.InRange(rises.Zip(rises.Skip(1), (one, next) => next - one).Count(rise => Math.Abs(rise - 1) > 0.5), slips - 1, slips);
    }

    private ImuSample ReadFrom(string packet)
    {
        _bus.OnReply = reply => Convert.FromHexString(reply.Length == 3 ? "000014" : $"00{packet.Replace(" ", "")}").CopyTo(reply);
        return _imu.Read();
    }

    private void BringUp() => _imu.BringUp(time => Wait(time.Milliseconds));

    private void Wait(int ms)
    {
        for (var i = 0; i < ms; i++)
        {
            _bus.Chip.Advance(default);
        }
    }

    /// <summary>The bus to an emulated chip, with ways to go wrong.</summary>
    private sealed class Wires : SpiDevice
    {
        public EmulatedIcm42688 Chip { get; } = new();

        public Action<Span<byte>>? OnReply { get; set; }

        public byte? DeafRegister { get; set; }

        public override SpiConnectionSettings ConnectionSettings => Chip.ConnectionSettings;

        public override void Read(Span<byte> buffer) => throw new NotSupportedException();

        public override void Write(ReadOnlySpan<byte> buffer) => Chip.Write(buffer[0] == DeafRegister ? [] : buffer);

        public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
        {
            Chip.TransferFullDuplex(writeBuffer, readBuffer);
            OnReply?.Invoke(readBuffer);
        }
    }
}
