using LunaFsw.Devices;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Avionics;

/// <summary>Turns a chip's samples into body axes, ahead of the core and the log.</summary>
internal sealed class MountedImu(IImu chip, ImuAxes axes) : IImu
{
    public bool MayBlock => chip.MayBlock;

    public IEnumerable<TimeSpan> BringUpInSteps() => chip.BringUpInSteps();

    public bool HasKeptItsSettings() => chip.HasKeptItsSettings();

    public static IImu Of(IImu chip, ImuAxes axes) => axes == ImuAxes.Aligned ? chip : new MountedImu(chip, axes);

    public int Read(Span<ImuMeasurement> measurements)
    {
        var count = chip.Read(measurements);
        foreach (ref var next in measurements[..count])
        {
            next = next.With(axes.ToBody(next.SpecificForceMps2), axes.ToBody(next.RateRadps));
        }

        return count;
    }
}
