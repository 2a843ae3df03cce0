using LunaFsw.Devices;
using LunaFsw.Missions.Calibration;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>Corrects an IMU ahead of the core and the log, so that a replay needs no calibration file.</summary>
internal sealed class CalibratedImu(IImu chip, AccelCalibration calibration) : IImu
{
    public bool MayBlock => chip.MayBlock;

    public IEnumerable<TimeSpan> BringUpInSteps() => chip.BringUpInSteps();

    public bool HasKeptItsSettings() => chip.HasKeptItsSettings();

    public ImuSample Read() => chip.Read() is { Status: not ImuStatus.Missing } sample
        ? sample with { SpecificForceMps2 = calibration.Correct(sample.SpecificForceMps2) }
        : default;
}
