using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>An IMU that somebody turns by hand, measured whenever it is still. No key need be pressed, which would shake it.</summary>
/// <param name="wait">Lets that much time pass.</param>
internal sealed class RestingImu(IImu imu, Action<TimeSpan> wait)
{
    private const int SilentPolls = 1000;
    private const int TimeoutPolls = 300_000;

    public void BringUp() => imu.BringUp(wait);

    /// <summary>The mean specific force of each spell of rest in the next five minutes, in the chip's axes.</summary>
    /// <exception cref="DeviceException">The IMU failed.</exception>
    public IEnumerable<Vec3> RestsMps2()
    {
        var (stillness, silentPolls) = (new StillnessDetector(), 0);
        for (var poll = 0; poll < TimeoutPolls; poll++)
        {
            wait(TimeSpan.FromMilliseconds(1));
            var sample = imu.Read();
            silentPolls = sample.Status == ImuStatus.Missing ? silentPolls + 1 : 0;
            if (silentPolls == SilentPolls)
            {
                throw new DeviceException("The IMU has stopped giving samples; check its wiring.");
            }

            if (silentPolls == 0 && stillness.Add(sample) is { } mean)
            {
                yield return mean;
            }
        }
    }
}
