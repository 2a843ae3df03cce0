using System.Buffers.Binary;
using System.Device.I2c;
using System.Diagnostics.CodeAnalysis;
using Iot.Device.Ads1115;
using LunaFsw.Missions.Benches;

namespace LunaFsw.Devices;

/// <summary>A pressure transducer on input 0 of an ADS1115. Calls may block. The caller owns the bus.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The binding holds nothing but the bus, which the caller owns.")]
internal sealed class Ads1115TankGauge : ITankGauge
{
    private const double NarrowRangeV = 4.096, WideRangeV = 6.144;

    /// <summary>A transducer goes on some way past its full scale, and an overpressure must not be clipped.</summary>
    private const double Headroom = 1.1;

    private const byte ConfigRegister = 1;

    /// <summary>Continuous, input 0, 860 samples a second, in either range. The top bit is status, not a setting.</summary>
    private const int NarrowConfig = 0x42E3, WideConfig = 0x40E3;

    private readonly I2cDevice _i2c;
    private readonly bool _isWide;
    private readonly double _zeroV;
    private readonly double _spanV;
    private readonly double _brokenBelowV;
    private readonly double _zeroBar;
    private readonly double _spanBar;
    private Ads1115? _adc;

    /// <param name="fullScaleBar">Unless <paramref name="part"/> has its own.</param>
    /// <param name="part">Null for 4 to 20 mA across 100 Ω.</param>
    public Ads1115TankGauge(I2cDevice i2c, double fullScaleBar, Transducer? part = null)
    {
        part ??= new();
        var output = part.Output;
        (_i2c, _isWide) = (i2c, part.InputV(output.Full) * Headroom > NarrowRangeV);
        (_zeroV, _spanV) = (part.InputV(output.Zero), part.InputV(output.Full - output.Zero));
        (_zeroBar, _spanBar) = (part.ZeroBar, (part.FullScaleBar ?? fullScaleBar) - part.ZeroBar);
        _brokenBelowV = output.Least is { } least ? part.InputV(least) : double.NegativeInfinity;
    }

    public string Chip => "ADS1115";

    public void BringUp()
    {
        try
        {
            // The binding configures the chip in its constructor. Disposing of the one before would close the bus.
            var range = _isWide ? MeasuringRange.FS6144 : MeasuringRange.FS4096;
            _adc = new(_i2c, InputMultiplexer.AIN0, range, DataRate.SPS860, DeviceMode.Continuous);
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            throw new DeviceException($"{Chip}: {error.Message}", error);
        }
    }

    public bool TryRead(out double pressureBar)
    {
        pressureBar = 0;
        try
        {
            // After a brown-out the chip sleeps and reads zero, which the binding would pass on as a measurement.
            if (_adc is null || !IsConfigured())
            {
                return false;
            }

            var volts = _adc.ReadRaw() * ((_isWide ? WideRangeV : NarrowRangeV) / 32768);
            pressureBar = _zeroBar + (volts - _zeroV) / _spanV * _spanBar;
            return volts >= _brokenBelowV;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private bool IsConfigured()
    {
        Span<byte> reply = stackalloc byte[2];
        _i2c.WriteRead([ConfigRegister], reply);
        return (BinaryPrimitives.ReadUInt16BigEndian(reply) & 0x7FFF) == (_isWide ? WideConfig : NarrowConfig);
    }
}
