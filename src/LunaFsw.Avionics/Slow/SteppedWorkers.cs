using System.Runtime.CompilerServices;

namespace LunaFsw.Avionics.Slow;

/// <summary>Stands in for the workers' threads in lockstep, and is their clock: it shows the plant's time.</summary>
internal sealed class SteppedWorkers : TimeProvider
{
    private long _nowUs;
    private long _dueUs;
    private long[] _eachDueUs = [];

    public override long TimestampFrequency => 1_000_000;

    public override long GetTimestamp() => _nowUs;

    /// <summary>Call it before every frame.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Serve(IReadOnlyList<SlowBus> workers, long timeUs)
    {
        _nowUs = timeUs;
        if (timeUs >= _dueUs)
        {
            ServeThoseDue(workers, timeUs);
        }
    }

    private void ServeThoseDue(IReadOnlyList<SlowBus> workers, long timeUs)
    {
        // An IMU on I2C is due at every step, and the others should not cost as much.
        (_dueUs, _eachDueUs) = (long.MaxValue, _eachDueUs.Length == workers.Count ? _eachDueUs : new long[workers.Count]);
        for (var i = 0; i < _eachDueUs.Length; i++)
        {
            if (timeUs >= _eachDueUs[i])
            {
                _eachDueUs[i] = timeUs + workers[i].Serve().Ticks / TimeSpan.TicksPerMicrosecond;
            }

            _dueUs = Math.Min(_dueUs, _eachDueUs[i]);
        }
    }
}
