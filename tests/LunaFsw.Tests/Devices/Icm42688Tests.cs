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
        Assert.Equal([0x51, 0x0F, 0x46, 0x26], reply[1..]);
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
        _bus.DeafRegister = 0x4F;
        Assert.Contains("0x4F (GyroConfig0) reads 0x06 after 0x46", Assert.Throws<DeviceException>(BringUp).Message);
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
    public void Counts_are_big_endian_at_4096_a_g_and_131_for_2_dps()
    {
        var sample = ReadFrom("00 1000 F000 0800 0083 FF7D 028F 0000 08");
        Assert.Equal(ImuStatus.Valid, sample.Status);
        AssertNear(new Vec3(1, -1, 0.5) * 9.81, sample.SpecificForceMps2, 1e-12);
        AssertNear(new(2, -2, 10), sample.RateRadps * Units.DegPerRad, 1e-12);
    }

    [Theory]
    [InlineData("00 0000 0000 1000 0000 8000 0000 0000 08")]
    [InlineData("00 0000 0000 0000 0000 0000 0000 0000 00")]
    [InlineData("FF FFFF FFFF FFFF FFFF FFFF FFFF FFFF FF")]
    public void An_invalid_axis_or_a_stuck_data_line_is_a_missing_sample(string reply) => Assert.Equal(default, ReadFrom(reply));

    [Theory]
    [InlineData(7.99, -499, nameof(ImuStatus.Valid))]
    [InlineData(8.01, 0, nameof(ImuStatus.Saturated))]
    [InlineData(-100, 0, nameof(ImuStatus.Saturated))]
    [InlineData(0, -501, nameof(ImuStatus.Saturated))]
    public void The_end_of_a_range_is_reported(double g, double dps, string status)
    {
        BringUp();
        _bus.Chip.Advance(new(Vec3.UnitY * g * 9.81, Vec3.UnitZ * dps * Units.RadPerDeg));
        Assert.Equal(status, _imu.Read().Status.ToString());
    }

    private ImuSample ReadFrom(string hex)
    {
        _bus.OnReply = reply => Convert.FromHexString(hex.Replace(" ", "")).CopyTo(reply);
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
