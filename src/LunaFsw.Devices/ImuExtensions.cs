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

    /// <summary>The mean of what is new, for a caller that keeps no frames.</summary>
    [SkipLocalsInit]
    public static ImuSample Read(this IImu imu)
    {
        Unsafe.SkipInit(out Batch batch);
        return Mean(imu.Drain(batch));
    }

    /// <returns>What is new, at the start of <paramref name="room"/>. A driver that throws gives nothing.</returns>
    public static ReadOnlySpan<ImuMeasurement> Drain(this IImu imu, Span<ImuMeasurement> room)
    {
        try
        {
            return room[..Math.Clamp(imu.Read(room), 0, room.Length)];
        }
        catch (Exception)
        {
            // The core bridges a missing sample, and the worker brings the chip up again. Ending the run would drop the vehicle.
            return [];
        }
    }

    /// <summary>The mean keeps their integral. A value that is not finite makes it no sample.</summary>
    public static ImuSample Mean(ReadOnlySpan<ImuMeasurement> measurements)
    {
        if (measurements.IsEmpty)
        {
            return default;
        }

        var mean = new ImuMean(measurements[^1]);
        foreach (ref readonly var next in measurements[..^1])
        {
            mean.Add(next, weight: 1);
        }

        var sample = mean.Over(totalWeight: measurements.Length);
        return double.IsFinite(sample.SpecificForceMps2.Dot(sample.RateRadps)) ? sample : default;
    }

    [InlineArray(BatchSize)]
    private struct Batch
    {
        private ImuMeasurement _first;
    }
}
