using System.Runtime.CompilerServices;
using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>What the hosts do with any IMU's driver.</summary>
internal static class ImuExtensions
{
    /// <summary>Two milliseconds of a chip at 8 kHz.</summary>
    private const int BatchSize = 16;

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

    /// <summary>The mean of what is new, to keep its integral. A driver that throws, or a value that is not finite, gives no sample.</summary>
    [SkipLocalsInit]
    public static ImuSample Read(this IImu imu)
    {
        Unsafe.SkipInit(out Batch batch);
        int count;
        try
        {
            count = Math.Min(imu.Read(batch), BatchSize);
        }
        catch (Exception)
        {
            // The core bridges a missing sample, and the worker brings the chip up again. Ending the run would drop the vehicle.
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

    [InlineArray(BatchSize)]
    private struct Batch
    {
        private ImuMeasurement _first;
    }
}
