using LunaFsw.Signals;

namespace LunaFsw.Devices.Scanners;

/// <summary>
/// Places a scanner's time stamps on our clock. A packet can only be late, so the one that seems least so gives the offset.
/// Old packets are forgotten, and the offset thereby follows the drift of the two crystals.
/// </summary>
internal sealed class ScannerClock(long wrapUs)
{
    /// <summary>The last one to two such windows count: at most 0.7 s, in which 100 ppm of drift is 70 µs.</summary>
    private const int WindowPackets = 128;

    private long? _offsetUs;
    private long _lastStampUs;
    private long _windowOffsetUs;
    private int _inWindow;

    /// <param name="nowUs">The latest that the stamp can stand for, by our clock.</param>
    public void Observe(long stampUs, long nowUs)
    {
        // A clock that runs backwards has been restarted or set. One that leaps ahead merely seems less late.
        var offsetUs = nowUs - stampUs;
        var isRestarted = Wrapped(stampUs - _lastStampUs) < -ScanPoint.OldestUs;
        if (_offsetUs is not { } leastUs || isRestarted)
        {
            (leastUs, _inWindow) = (offsetUs, 0);
        }

        (_lastStampUs, _windowOffsetUs) = (stampUs, _inWindow == 0 ? offsetUs : Lesser(_windowOffsetUs, offsetUs));
        _inWindow = (_inWindow + 1) % WindowPackets;
        _offsetUs = _inWindow == 0 ? _windowOffsetUs : Lesser(leastUs, offsetUs);
    }

    public void Forget() => _offsetUs = null;

    /// <returns>Null before the first <see cref="Observe"/>.</returns>
    public long? AgeUs(long stampUs, long nowUs) => _offsetUs is { } offsetUs ? Wrapped(nowUs - stampUs - offsetUs) : null;

    private long Lesser(long oneUs, long otherUs) => Wrapped(otherUs - oneUs) < 0 ? otherUs : oneUs;

    /// <summary>To within half a wrap of zero.</summary>
    private long Wrapped(long spanUs) => ((spanUs + wrapUs / 2) % wrapUs + wrapUs) % wrapUs - wrapUs / 2;
}
