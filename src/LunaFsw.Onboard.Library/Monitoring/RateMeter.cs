namespace LunaFsw.Onboard.Monitoring;

/// <summary>Samples a second, over the last second or the last refresh, whichever is longer.</summary>
internal sealed class RateMeter(TimeProvider clock)
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(1);

    private readonly List<(long At, long Samples)> _marks = [(clock.GetTimestamp(), 0)];
    private long _samples;

    public void Count(long samples) => _samples += samples;

    public double TakeHz()
    {
        var now = clock.GetTimestamp();
        while (_marks is [_, var next, ..] && clock.GetElapsedTime(next.At, now) >= Window)
        {
            _marks.RemoveAt(0);
        }

        _marks.Add((now, _samples));
        return clock.GetElapsedTime(_marks[0].At, now).TotalSeconds is > 0 and var spanS ? (_samples - _marks[0].Samples) / spanS : 0;
    }
}
