namespace LunaFsw.Onboard.Hosting;

internal interface IWatchdog : IDisposable
{
    void Feed();
}

/// <summary>Feeds the watchdogs for as long as healthy frames come. It has a thread of its own, since a feeding may block.</summary>
internal sealed class WatchdogFeeder(LoopHealth health, params IWatchdog[] watchdogs)
{
    private const int PeriodMs = 50;

    private long _seen;

    public void Service()
    {
        if (health.HealthyFrames is var frames && frames != _seen)
        {
            _seen = frames;
            foreach (var watchdog in watchdogs)
            {
                watchdog.Feed();
            }
        }
    }

    public void Run(CancellationToken stop)
    {
        while (!stop.WaitHandle.WaitOne(PeriodMs))
        {
            Service();
        }
    }
}
