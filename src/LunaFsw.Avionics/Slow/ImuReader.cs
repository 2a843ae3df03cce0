using LunaFsw.Devices;
using LunaFsw.Signals;

namespace LunaFsw.Avionics.Slow;

/// <summary>One IMU as the control thread reads it, and as its worker recovers it.</summary>
internal abstract class ImuReader : ISlowDevice
{
    public TimeSpan Backoff => TimeSpan.FromSeconds(0.5);

    public abstract TimeSpan PollPeriod { get; }

    public static ImuReader Of(IImu imu) => imu.MayBlock ? new PolledImu(imu) : new SharedImu(imu);

    /// <summary>For the control thread.</summary>
    public abstract ImuSample Read(long timeUs);

    public abstract bool Poll();

    public abstract Task RecoverAsync(TimeProvider clock);
}
