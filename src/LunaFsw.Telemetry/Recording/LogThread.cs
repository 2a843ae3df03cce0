namespace LunaFsw.Telemetry.Recording;

/// <summary>Writes a log in real time, on a thread of its own. Dispose it after the last frame, to finish the log.</summary>
internal sealed class LogThread : IDisposable
{
    private const int DrainPeriodMs = 10;

    /// <summary>Leaves the disk half a second to do it in, so that a power cut costs less than a second.</summary>
    private static readonly TimeSpan SyncPeriod = TimeSpan.FromMilliseconds(500);

    private readonly Thread _thread;
    private volatile bool _isStopping;

    public LogThread(FlightLog log, TimeProvider clock)
    {
        _thread = new(() => Run(log, clock)) { Name = "flight-log", IsBackground = true };
        _thread.Start();
    }

    public void Dispose()
    {
        _isStopping = true;
        _thread.Join();
    }

    private void Run(FlightLog log, TimeProvider clock)
    {
        for (var syncedAt = clock.GetTimestamp(); !_isStopping; Thread.Sleep(DrainPeriodMs))
        {
            log.Drain();
            if (clock.GetElapsedTime(syncedAt) >= SyncPeriod)
            {
                syncedAt = clock.GetTimestamp();
                log.Sync();
            }
        }

        log.Finish();
    }
}
