using System.Device.I2c;
using System.Diagnostics.CodeAnalysis;
using Iot.Device.Adc;
using UnitsNet;

namespace LunaFsw.Devices;

/// <summary>The bus's voltage and current, from an INA236. Calls may block. The caller owns the bus.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The binding holds nothing but the bus, which the caller owns.")]
internal sealed class Ina236PowerMonitor(I2cDevice i2c, double shuntOhm = Ina236PowerMonitor.UsualShuntOhm) : IPowerMonitor
{
    public const double UsualShuntOhm = 0.004;
    public const double ShuntFullScaleV = 0.08192;

    private Ina236? _chip;

    public string Chip => "INA236";

    public double FullScaleA => ShuntFullScaleV / shuntOhm;

    public void BringUp()
    {
        try
        {
            // The binding resets the chip in its constructor. Disposing of the one before would close the bus.
            // With the full-scale current, the calibration register gets the same value for every shunt, and cannot overflow.
            _chip = new(i2c, ElectricResistance.FromOhms(shuntOhm), ElectricCurrent.FromAmperes(FullScaleA));
        }
        catch (Exception error) when (error is IOException or InvalidOperationException)
        {
            throw new DeviceException($"{Chip}: {error.Message}", error);
        }
    }

    public bool TryRead(out double voltageV, out double currentA)
    {
        (voltageV, currentA) = (0, 0);
        if (_chip is null)
        {
            return false;
        }

        try
        {
            voltageV = _chip.ReadBusVoltage().Volts;

            // The current register needs a calibration that a brown-out erases; the shunt's does not. The binding drops its sign.
            var shuntV = _chip.ReadShuntVoltage().Volts;
            currentA = (shuntV < ShuntFullScaleV - 1e-6 ? shuntV : shuntV - 2 * ShuntFullScaleV) / shuntOhm;
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }
}
