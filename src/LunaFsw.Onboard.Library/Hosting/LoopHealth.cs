using LunaFsw.Flight.Executive;

namespace LunaFsw.Onboard.Hosting;

/// <summary>Whether the control loop deserves its heartbeat and its watchdogs. A loop that has stopped counts no frames at all.</summary>
internal sealed class LoopHealth
{
    /// <summary>A loop whose frames are this far apart cannot time a pulse.</summary>
    private const long CrawlUs = 10_000;

    /// <summary>So many bad frames in a row are no passing stall.</summary>
    private const int MostBadFrames = 10;

    private long _lastUs = -Schedule.FrameUs;
    private int _badFrames;
    private long _healthyFrames;

    /// <summary>For any thread.</summary>
    public long HealthyFrames => Volatile.Read(ref _healthyFrames);

    public long MissedFrames { get; private set; }

    /// <returns>Whether the loop is healthy.</returns>
    public bool Note(long timeUs, bool hasFailed)
    {
        (var gapUs, _lastUs) = (timeUs - _lastUs, timeUs);
        MissedFrames += gapUs / Schedule.FrameUs - 1;
        _badFrames = hasFailed || gapUs >= CrawlUs ? Math.Min(_badFrames + 1, MostBadFrames) : 0;
        if (_badFrames == MostBadFrames)
        {
            return false;
        }

        Volatile.Write(ref _healthyFrames, _healthyFrames + 1);
        return true;
    }
}
