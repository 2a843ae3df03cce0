using LunaFsw.Devices;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Avionics;

/// <summary>Turns a chip's samples into body axes, ahead of the core and the log.</summary>
internal sealed class MountedImu(IImu chip, ImuAxes axes) : IImu
{
    private readonly bool _isAligned = axes == ImuAxes.Aligned;

    public bool MayBlock => chip.MayBlock;

    public IEnumerable<TimeSpan> BringUpInSteps() => chip.BringUpInSteps();

    public bool HasKeptItsSettings() => chip.HasKeptItsSettings();

    public ImuSample Read()
    {
        var sample = chip.Read();
        return _isAligned ? sample : new(sample.Status, axes.ToBody(sample.SpecificForceMps2), axes.ToBody(sample.RateRadps));
    }
}
