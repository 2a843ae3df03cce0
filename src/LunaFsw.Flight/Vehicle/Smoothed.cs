using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Vehicles;

/// <summary>
/// How one frame is shared among this control period and the next two: a quadratic B-spline. It passes 0.73 of a pulse train
/// at 25 Hz and at most 0.013 of any ringing from 80 Hz up. The shares add up to 1, so no impulse is lost.
/// </summary>
/// <param name="Shares">Of this period, the next and the last.</param>
internal readonly record struct Window(Vec3 Shares)
{
    /// <summary>From the middle of the window to its end.</summary>
    public const double DelayS = 1.5 * Periods.ControlS;

    /// <summary>The periods that one frame reaches.</summary>
    public const int Spans = 3;

    /// <summary>One for each frame of a period. It is no static table, which would be allocated at its first use, in flight.</summary>
    public static Window[] OfPeriod() =>
    [
        .. Enumerable.Range(0, Periods.ControlMs).Select(frame => (frame + 0.5) / Periods.ControlMs)
            .Select(u => new Window(new((1 - u) * (1 - u) / 2, 0.5 + u * (1 - u), u * u / 2))),
    ];
}

/// <summary>
/// A sum of frames through the <see cref="Window"/>. What is felt and what is modelled both pass through it, and stay in step.
/// </summary>
internal struct Smoothed
{
    /// <summary>For this period, the next and the last.</summary>
    private Vec3 _sums;

    /// <summary>Added, and not yet taken.</summary>
    public readonly double Pending => _sums.Sum;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, in Window window) => _sums += window.Shares * value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 sums) => _sums += sums;

    /// <summary>Ends the period.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Take()
    {
        var sum = _sums.X;
        _sums = new(_sums.Y, _sums.Z, 0);
        return sum;
    }
}

/// <summary>Three of <see cref="Smoothed"/>.</summary>
internal struct SmoothedVec3
{
    private Vec3 _now;
    private Vec3 _next;
    private Vec3 _last;

    public readonly Vec3 Pending => _now + _next + _last;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 value, in Window window)
    {
        _now += value * window.Shares.X;
        _next += value * window.Shares.Y;
        _last += value * window.Shares.Z;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly void AddTo(ref Smoothed sum, Vec3 times) => sum.Add(new(_now.Dot(times), _next.Dot(times), _last.Dot(times)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Take()
    {
        var sum = _now;
        (_now, _next, _last) = (_next, _last, default);
        return sum;
    }
}
