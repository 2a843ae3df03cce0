namespace LunaFsw.Plant.Dynamics;

/// <summary>Motion as it was some time ago. A fraction of a step is taken between two steps.</summary>
/// <param name="before">The motion before the first step.</param>
internal sealed class DelayLine(double delayMs, Motion before)
{
    private readonly Motion[] _ring = [.. Enumerable.Repeat(before, (int)delayMs + 2)];
    private readonly double _olderShare = delayMs % 1;
    private int _oldest;

    public void Pass(ref Motion motion)
    {
        _ring[_oldest] = motion;
        _oldest = (_oldest + 1) % _ring.Length;
        var (older, newer) = (_ring[_oldest], _ring[(_oldest + 1) % _ring.Length]);
        motion = new(
            newer.SpecificForceMps2 + (older.SpecificForceMps2 - newer.SpecificForceMps2) * _olderShare,
            newer.RateRadps + (older.RateRadps - newer.RateRadps) * _olderShare);
    }
}
