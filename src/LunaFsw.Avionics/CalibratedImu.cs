using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Missions.Calibration;

namespace LunaFsw.Avionics;

/// <summary>Corrects an IMU ahead of the core and the log, so that a replay needs no calibration file.</summary>
internal sealed class CalibratedImu(IImu chip, ImuCalibration calibration) : IImu
{
    private (Vec3 ForceMps2, Vec3 RateRadps) _lastRead, _warming;

    public bool MayBlock => chip.MayBlock;

    public IEnumerable<TimeSpan> BringUpInSteps() => chip.BringUpInSteps();

    public bool HasKeptItsSettings() => chip.HasKeptItsSettings();

    public int Read(Span<ImuMeasurement> measurements)
    {
        var count = chip.Read(measurements);
        foreach (ref var next in measurements[..count])
        {
            // A stuck sensor must still repeat itself to the bit, even if its thermometer moves on.
            var read = (next.SpecificForceMps2, next.RateRadps);
            if (read != _lastRead && next.TemperatureC is { } temperatureC && double.IsFinite(temperatureC))
            {
                (_lastRead, _warming) = (read, calibration.WarmingAt(temperatureC));
            }

            next = next.With(calibration.Correct(next.SpecificForceMps2 - _warming.ForceMps2), next.RateRadps - _warming.RateRadps);
        }

        return count;
    }
}
