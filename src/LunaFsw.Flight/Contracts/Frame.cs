using System.Runtime.CompilerServices;

namespace LunaFsw.Flight;

/// <summary>In the order that they run within a frame, which is that of the schedule's table.</summary>
internal enum FlightTask : byte
{
    /// <summary>Strapdown integration and the altimeter.</summary>
    Navigate,

    /// <summary>The frame's echoes, and a stretch of the searches for rock in the way and for a landing spot.</summary>
    Map,
    Filter,

    /// <summary>Mass, thrust and stray torque.</summary>
    Estimate,
    Monitor,

    /// <summary>Arming checks, touchdown and the flight mode.</summary>
    Supervise,
    Guide,

    /// <summary>The propellant that the rest of the route will take.</summary>
    Budget,

    /// <summary>One slice of the search for a fuel-optimal arc.</summary>
    Solve,
    Steer,
    Modulate,

    /// <summary>The camera's trigger and its LED.</summary>
    Photograph,
}

/// <summary>One minor frame as a stage sees it: the time that has passed, and the tasks that are due.</summary>
/// <param name="due">Bit i is set if <see cref="FlightTask"/> i is.</param>
internal struct Frame(int elapsedMs, uint due, ITaskTimer? timer = null)
{
    private int _running = -1;

    /// <summary>Since the frame before: 1, more after a stall, or 0 if time has not advanced.</summary>
    public readonly int ElapsedMs => elapsedMs;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool IsDue(FlightTask task) => (due >> (int)task & 1) != 0;

    /// <param name="tasks">Bit i stands for <see cref="FlightTask"/> i.</param>
    public readonly bool IsAnyDue(uint tasks) => (due & tasks) != 0;

    /// <summary>Whether the task is due. If so, the host's timer charges it from now until another runs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Runs(FlightTask task)
    {
        if (!IsDue(task))
        {
            return false;
        }

        if (timer is not null)
        {
            Charge(task);
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void End()
    {
        if (_running >= 0)
        {
            timer!.End(_running);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Charge(FlightTask task)
    {
        if (_running < 0)
        {
            timer!.Begin();
        }
        else if (_running != (int)task)
        {
            timer!.Next(_running);
        }

        _running = (int)task;
    }
}
