namespace LunaFsw.Onboard.Linux;

/// <summary>CLOCK_MONOTONIC in nanoseconds, which setting the date does not move. A simulated board has its own.</summary>
internal class MonotonicClock : TimeProvider
{
    private const long NsPerS = 1_000_000_000;

    public sealed override long TimestampFrequency => NsPerS;

    public override long GetTimestamp()
    {
        _ = Libc.GetTime(Libc.ClockMonotonic, out var now);
        return now.Seconds * NsPerS + now.Nanoseconds;
    }

    /// <summary>The deadline is absolute, so neither the frame's work nor a signal makes the frames drift.</summary>
    public virtual void SleepUntil(long timestampNs)
    {
        while (Libc.Sleep(Libc.ClockMonotonic, Libc.AbsoluteTime, new(timestampNs / NsPerS, timestampNs % NsPerS), 0) == Libc.Interrupted)
        {
        }
    }
}
