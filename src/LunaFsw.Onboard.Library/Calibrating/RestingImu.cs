using LunaFsw.Devices;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Calibrating;

/// <summary>An IMU that somebody turns by hand, measured whenever it is still. No key need be pressed, which would shake it.</summary>
/// <param name="wait">Lets that much time pass.</param>
internal sealed class RestingImu(IImu imu, Action<TimeSpan> wait)
{
    private const int SilentPolls = 1000;
    private const int TimeoutSamples = 300_000;

    /// <summary>Of the last sample. Null if the chip does not say.</summary>
    public double? TemperatureC { get; private set; }

    public void BringUp() => imu.BringUp(wait);

    /// <summary>The mean specific force of each spell of rest in the next five minutes, in the chip's axes.</summary>
    /// <exception cref="DeviceException">The IMU failed.</exception>
    public IEnumerable<Vec3> RestsMps2()
    {
        var stillness = new StillnessDetector();
        return Samples().Take(TimeoutSamples).Select(sample => stillness.Add(sample)).OfType<Vec3>();
    }

    /// <summary>About one each millisecond, without end.</summary>
    /// <exception cref="DeviceException">The IMU failed.</exception>
    public IEnumerable<ImuSample> Samples()
    {
        for (var silentPolls = 0; silentPolls < SilentPolls; silentPolls++)
        {
            wait(TimeSpan.FromMilliseconds(1));
            if (imu.Read() is { Status: not ImuStatus.Missing } sample)
            {
                (silentPolls, TemperatureC) = (0, sample.TemperatureC);
                yield return sample;
            }
        }

        throw new DeviceException("The IMU has stopped giving samples; check its wiring.");
    }
}
