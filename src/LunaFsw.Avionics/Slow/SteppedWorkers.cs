namespace LunaFsw.Avionics.Slow;

/// <summary>Stands in for the workers' threads in lockstep, and is their clock: it shows the plant's time.</summary>
internal sealed class SteppedWorkers : TimeProvider
{
    private long _nowUs;
    private long _dueUs;

    public override long TimestampFrequency => 1_000_000;

    public override long GetTimestamp() => _nowUs;

    /// <summary>Call it before every frame.</summary>
    public void Serve(IReadOnlyList<SlowBus> workers, long timeUs)
    {
        _nowUs = timeUs;
        if (timeUs < _dueUs)
        {
            return;
        }

        _dueUs = long.MaxValue;
        for (var i = 0; i < workers.Count; i++)
        {
            _dueUs = Math.Min(_dueUs, timeUs + (long)workers[i].Serve().TotalMicroseconds);
        }
    }
}
