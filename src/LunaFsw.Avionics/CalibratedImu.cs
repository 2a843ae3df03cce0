using LunaFsw.Devices;
using LunaFsw.Missions.Calibration;

namespace LunaFsw.Avionics;

/// <summary>Corrects an IMU ahead of the core and the log, so that a replay needs no calibration file.</summary>
internal sealed class CalibratedImu(IImu chip, AccelCalibration calibration) : IImu
{
    public bool MayBlock => chip.MayBlock;

    public IEnumerable<TimeSpan> BringUpInSteps() => chip.BringUpInSteps();

    public bool HasKeptItsSettings() => chip.HasKeptItsSettings();

    public int Read(Span<ImuMeasurement> measurements)
    {
        var count = chip.Read(measurements);
        foreach (ref var next in measurements[..count])
        {
            next = next with { SpecificForceMps2 = calibration.Correct(next.SpecificForceMps2) };
        }

        return count;
    }
}
