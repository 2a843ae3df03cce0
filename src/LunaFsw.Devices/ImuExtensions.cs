using System.Runtime.CompilerServices;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>What the hosts do with any IMU's driver.</summary>
internal static class ImuExtensions
{
    /// <summary>Brings the chip up, for a caller that can sleep.</summary>
    /// <param name="wait">Lets that much time pass.</param>
    /// <exception cref="DeviceException">The chip is absent, is another part, or does not work.</exception>
    public static void BringUp(this IImu imu, Action<TimeSpan> wait)
    {
        try
        {
            foreach (var pause in imu.BringUpInSteps())
            {
                wait(pause);
            }
        }
        catch (IOException error)
        {
            throw new DeviceException($"The IMU does not answer: {error.Message}", error);
        }
    }

    /// <summary>The mean of what is new, which keeps its integral. A failed transfer or a value that is not finite is no sample.</summary>
    [SkipLocalsInit]
    public static ImuSample Read(this IImu imu)
    {
        Unsafe.SkipInit(out Batch batch);
        int count;
        try
        {
            count = imu.Read(batch);
        }
        catch (IOException)
        {
            return default;
        }

        if (count <= 0)
        {
            return default;
        }

        var (force, rate, isClipped) = (batch[0].SpecificForceMps2, batch[0].RateRadps, batch[0].IsClipped);
        if (count > 1)
        {
            foreach (var next in batch[1..count])
            {
                (force, rate, isClipped) = (force + next.SpecificForceMps2, rate + next.RateRadps, isClipped || next.IsClipped);
            }

            (force, rate) = (force / count, rate / count);
        }

        return double.IsFinite(force.Dot(rate)) ? new(isClipped ? ImuStatus.Saturated : ImuStatus.Valid, force, rate) : default;
    }

    /// <summary>Two milliseconds of a chip at 8 kHz.</summary>
    [InlineArray(16)]
    private struct Batch
    {
        private ImuMeasurement _first;
    }
}
