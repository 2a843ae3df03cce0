using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Ekf;

/// <summary>
/// The motion since the filter's last step, as it carries errors forward. With C the attitude, ω the rate and f the force:
/// <code>
/// δp′ = δv      δv′ = φ × Cf − C (δba + f ∘ δsa)      φ′ = −C (δbg + ω ∘ δsg)
/// </code>
/// Each bias has a part that grows with the IMU's warming, and the gyro's a part that grows with the lift beyond gravity.
/// </summary>
internal sealed class Transition(double gravityMps2)
{
    // By site axis, the rows of ∫C dt, ∫C diag(ω) dt and ∫C diag(f) dt.
    private readonly Vec3[] _time = new Vec3[3];
    private readonly Vec3[] _turn = new Vec3[3];
    private readonly Vec3[] _push = new Vec3[3];

    private double _liftMps;

    public double SpanS { get; private set; }

    /// <summary>Since alignment began.</summary>
    public double WarmedC { get; set; }

    /// <summary>Adds a stretch short enough to have one attitude. The turn and the push are in body axes.</summary>
    public void Add(in Quat bodyToSite, in Vec3 turnRad, in Vec3 pushMps, double spanS)
    {
        var (w, x, y, z) = bodyToSite;
        AddRow(0, new(1 - 2 * (y * y + z * z), 2 * (x * y - w * z), 2 * (x * z + w * y)), turnRad, pushMps, spanS);
        AddRow(1, new(2 * (x * y + w * z), 1 - 2 * (x * x + z * z), 2 * (y * z - w * x)), turnRad, pushMps, spanS);
        AddRow(2, new(2 * (x * z - w * y), 2 * (y * z + w * x), 1 - 2 * (x * x + y * y)), turnRad, pushMps, spanS);
        SpanS += spanS;
        _liftMps += pushMps.Z - gravityMps2 * spanS;
    }

    public void Clear()
    {
        for (var axis = 0; axis < 3; axis++)
        {
            _time[axis] = _turn[axis] = _push[axis] = Vec3.Zero;
        }

        SpanS = _liftMps = 0;
    }

    /// <summary>Multiplies a matrix from the left. The half steps on either side make it good to second order.</summary>
    public void Apply(Span<StateVector> rows)
    {
        var ones = new Vec3(1, 1, 1);
        var halfPushMps = new Vec3(_push[0].Dot(ones), _push[1].Dot(ones), _push[2].Dot(ones)) * 0.5;
        var liftMps2 = SpanS > 0 ? _liftMps / SpanS : 0;
        Move(rows);
        Mispoint(rows, halfPushMps);
        for (var axis = 0; axis < 3; axis++)
        {
            rows[State.Attitude + axis].Add(rows[State.GyroBias..], -_time[axis]);
            rows[State.Attitude + axis].Add(rows[State.GyroScale..], -_turn[axis]);
            rows[State.Velocity + axis].Add(rows[State.AccelBias..], -_time[axis]);
            rows[State.Velocity + axis].Add(rows[State.AccelScale..], -_push[axis]);
            rows[State.Attitude + axis].Add(rows[State.GyroPerLift..], _time[axis] * -liftMps2);
            if (WarmedC != 0)
            {
                rows[State.Attitude + axis].Add(rows[State.GyroWarming..], _time[axis] * -WarmedC);
                rows[State.Velocity + axis].Add(rows[State.AccelWarming..], _time[axis] * -WarmedC);
            }
        }

        Mispoint(rows, halfPushMps);
        Move(rows);
    }

    private static void Mispoint(Span<StateVector> rows, in Vec3 pushMps)
    {
        rows[State.Velocity].Add(rows[State.Attitude..], new Vec3(0, pushMps.Z, -pushMps.Y));
        rows[State.Velocity + 1].Add(rows[State.Attitude..], new Vec3(-pushMps.Z, 0, pushMps.X));
        rows[State.Velocity + 2].Add(rows[State.Attitude..], new Vec3(pushMps.Y, -pushMps.X, 0));
    }

    private void Move(Span<StateVector> rows)
    {
        for (var axis = 0; axis < 3; axis++)
        {
            rows[State.Position + axis].Add(rows[State.Velocity + axis], SpanS / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow(int axis, in Vec3 row, in Vec3 turnRad, in Vec3 pushMps, double spanS)
    {
        _time[axis] += row * spanS;
        _turn[axis] += row.Times(turnRad);
        _push[axis] += row.Times(pushMps);
    }
}
