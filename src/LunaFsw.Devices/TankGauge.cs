using System.Buffers.Binary;
using System.Device.I2c;
using System.Diagnostics.CodeAnalysis;
using Iot.Device.Ads1115;

namespace LunaFsw.Devices;

/// <summary>A 4–20 mA pressure transducer across 100 Ω, on input 0 of an ADS1115. Calls may block. The caller owns the bus.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The binding holds nothing but the bus, which the caller owns.")]
internal sealed class TankGauge(I2cDevice i2c, double fullScaleBar)
{
    private const double VoltsPerCount = 4.096 / 32768;
    private const double ZeroV = 0.4;
    private const double SpanV = 1.6;

    /// <summary>A working transducer never draws under 3.6 mA.</summary>
    private const double BrokenLoopV = 0.36;

    private const byte ConfigRegister = 1;

    /// <summary>Continuous, input 0, ±4.096 V, 860 samples a second. The top bit is status, not a setting.</summary>
    private const int Config = 0x42E3;

    private Ads1115? _adc;

    /// <exception cref="DeviceException">The chip is absent or never ends a conversion.</exception>
    public void BringUp()
    {
        try
        {
            // The binding configures the chip in its constructor. Disposing of the one before would close the bus.
            _adc = new(i2c, InputMultiplexer.AIN0, MeasuringRange.FS4096, DataRate.SPS860, DeviceMode.Continuous);
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            throw new DeviceException($"ADS1115: {error.Message}", error);
        }
    }

    /// <returns>False if the chip needs bringing up, or the transducer's wire is broken.</returns>
    public bool TryRead(out double pressureBar)
    {
        pressureBar = 0;
        try
        {
            // After a brown-out the chip sleeps and reads zero, which the binding would pass on as a measurement.
            var volts = _adc is not null && IsConfigured() ? _adc.ReadRaw() * VoltsPerCount : 0;
            pressureBar = (volts - ZeroV) / SpanV * fullScaleBar;
            return volts >= BrokenLoopV;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private bool IsConfigured()
    {
        Span<byte> reply = stackalloc byte[2];
        i2c.WriteRead([ConfigRegister], reply);
        return (BinaryPrimitives.ReadUInt16BigEndian(reply) & 0x7FFF) == Config;
    }
}
