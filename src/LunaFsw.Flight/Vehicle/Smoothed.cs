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

    private static readonly Window[] Table =
    [
        .. Enumerable.Range(0, Periods.ControlMs).Select(frame => (frame + 0.5) / Periods.ControlMs)
            .Select(u => new Window(new((1 - u) * (1 - u) / 2, 0.5 + u * (1 - u), u * u / 2))),
    ];

    /// <param name="frame">Of the period, from 0. A stall makes a period longer.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ref readonly Window At(int frame) => ref Table[Math.Min(frame, Periods.ControlMs - 1)];
}

/// <summary>
/// A sum of frames through the <see cref="Window"/>. What is felt and what is modelled both pass through it, and stay in step.
/// </summary>
internal struct Smoothed
{
    /// <summary>For this period, the next and the last.</summary>
    private Vec3 _sums;

    /// <summary>Added, and not yet taken.</summary>
    public readonly double Pending => _sums.X + _sums.Y + _sums.Z;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, in Window window) => _sums += window.Shares * value;

    public void Add(in Smoothed other, double times) => _sums += other._sums * times;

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
    private Smoothed _x;
    private Smoothed _y;
    private Smoothed _z;

    public readonly Vec3 Pending => new(_x.Pending, _y.Pending, _z.Pending);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 value, in Window window)
    {
        _x.Add(value.X, window);
        _y.Add(value.Y, window);
        _z.Add(value.Z, window);
    }

    public readonly void AddTo(ref Smoothed sum, Vec3 times)
    {
        sum.Add(_x, times.X);
        sum.Add(_y, times.Y);
        sum.Add(_z, times.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 Take() => new(_x.Take(), _y.Take(), _z.Take());
}
