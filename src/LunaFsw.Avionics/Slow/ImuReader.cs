using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics.Slow;

/// <summary>One IMU as the control thread reads it, and as its worker recovers it.</summary>
/// <param name="mostLateMs">How long its samples may take to reach the control thread.</param>
internal abstract class ImuReader(double mostLateMs) : ISlowDevice
{
    public TimeSpan Backoff => TimeSpan.FromSeconds(0.5);

    public abstract TimeSpan PollPeriod { get; }

    /// <summary>The control thread's.</summary>
    protected ImuResampler Resampler { get; } = new(mostLateMs);

    /// <summary>For the thread that reads the chip.</summary>
    protected ImuMeasurement[] Batch { get; } = new ImuMeasurement[ImuResampler.Capacity];

    public static ImuReader Of(IImu imu) => imu.MayBlock ? new PolledImu(imu) : new SharedImu(imu);

    /// <summary>For the control thread.</summary>
    public abstract void Read(long timeUs, out ImuSample sample);

    public abstract bool Poll();

    public abstract Task RecoverAsync(TimeProvider clock);
}
