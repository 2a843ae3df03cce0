namespace LunaFsw.Avionics.Slow;

/// <summary>
/// The host's time, with timers and continuations that run only when the worker asks, on its thread. Recovery can then wait
/// without the thread pool, and takes the same course in every simulation of a seed. For one thread.
/// </summary>
internal sealed class WorkerClock : TimeProvider
{
    private readonly TimeProvider _host;
    private readonly long _start;
    private readonly Context _context;
    private readonly List<WorkerTimer> _timers = [];

    public WorkerClock(TimeProvider host) => (_host, _start, _context) = (host, host.GetTimestamp(), new(this));

    public TimeSpan Now => _host.GetElapsedTime(_start);

    public TimeSpan NextTimer => _timers.Count > 0 ? _timers[0].Due : TimeSpan.MaxValue;

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Now.Ticks;

    /// <summary>Not the date: a circuit breaker must not jump when the system clock is set.</summary>
    public override DateTimeOffset GetUtcNow() => DateTimeOffset.UnixEpoch + Now;

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = new WorkerTimer(this, callback, state);
        timer.Change(dueTime, period);
        return timer;
    }

    /// <summary>Whatever <paramref name="work"/> awaits comes back through <see cref="FireTimers"/>.</summary>
    public void Run(TimerCallback work, object? state)
    {
        var outer = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(_context);
        try
        {
            work(state);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(outer);
        }
    }

    public void FireTimers()
    {
        while (NextTimer <= Now)
        {
            var timer = _timers[0];
            _timers.RemoveAt(0);
            Run(timer.Callback, timer.State);
        }
    }

    private sealed class Context(WorkerClock clock) : SynchronizationContext
    {
        public override void Post(SendOrPostCallback d, object? state) =>
            clock.CreateTimer(d.Invoke, state, TimeSpan.Zero, Timeout.InfiniteTimeSpan);
    }

    private sealed class WorkerTimer(WorkerClock clock, TimerCallback callback, object? state) : ITimer
    {
        public TimerCallback Callback => callback;

        public object? State => state;

        public TimeSpan Due { get; private set; }

        public bool Change(TimeSpan dueTime, TimeSpan period)
        {
            // A timer fires once.
            ArgumentOutOfRangeException.ThrowIfGreaterThan(period, TimeSpan.Zero);
            Dispose();
            if (dueTime != Timeout.InfiniteTimeSpan)
            {
                Due = clock.Now + dueTime;
                clock._timers.Insert(clock._timers.FindLastIndex(other => other.Due <= Due) + 1, this);
            }

            return true;
        }

        public void Dispose() => clock._timers.Remove(this);

        public ValueTask DisposeAsync()
        {
            Dispose();
            return default;
        }
    }
}
