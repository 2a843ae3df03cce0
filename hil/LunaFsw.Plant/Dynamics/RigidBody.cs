using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Plant.Dynamics;

/// <summary>
/// Six degrees of freedom in uniform gravity, by classical Runge-Kutta. Inertia is in proportion to mass,
/// and spent propellant takes its own share of the angular momentum with it.
/// </summary>
/// <param name="inertiaPerKgM2">The principal moments over the mass.</param>
internal sealed class RigidBody(Vec3 inertiaPerKgM2, double gravityMps2)
{
    private readonly Vec3 _inverseInertia = new Vec3(1, 1, 1).Over(inertiaPerKgM2);

    /// <summary>The coefficients of Euler's equations, which do not change as the mass falls.</summary>
    private readonly Vec3 _coupling = new Vec3(
        inertiaPerKgM2.Y - inertiaPerKgM2.Z,
        inertiaPerKgM2.Z - inertiaPerKgM2.X,
        inertiaPerKgM2.X - inertiaPerKgM2.Y).Over(inertiaPerKgM2);

    /// <summary>Advances the state under a load that is fixed in body axes, while the mass falls evenly.</summary>
    public void Advance(ref BodyState state, in Load load, double burntKg, double stepS, out Motion mean)
    {
        double halfS = stepS / 2, sixthS = stepS / 6, endKg = state.MassKg - burntKg;
        double perKgStart = 1 / state.MassKg, perKgMid = 1 / (state.MassKg - burntKg / 2), perKgEnd = 1 / endKg;

        // The rate depends on nothing else, the attitude on the rate and the path on the attitude: three passes.
        var twist = load.TorqueNm.Times(_inverseInertia);
        var w1 = state.RateRadps;
        var dw1 = Gyroscopic(w1) + twist * perKgStart;
        var w2 = w1 + dw1 * halfS;
        var dw2 = Gyroscopic(w2) + twist * perKgMid;
        var w3 = w1 + dw2 * halfS;
        var dw3 = Gyroscopic(w3) + twist * perKgMid;
        var w4 = w1 + dw3 * stepS;
        var dw4 = Gyroscopic(w4) + twist * perKgEnd;
        var rate = w1 + (dw1 + dw4 + (dw2 + dw3) * 2) * sixthS;
        mean = new(load.ForceN * perKgMid, w1 + (dw1 + dw2 + dw3) * sixthS);

        var q1 = state.BodyToSite;
        var dq1 = Turning(q1, w1);
        var q2 = Plus(q1, dq1, halfS / 2);
        var dq2 = Turning(q2, w2);
        var q3 = Plus(q1, dq2, halfS / 2);
        var dq3 = Turning(q3, w3);
        var q4 = Plus(q1, dq3, halfS);
        var dq4 = Turning(q4, w4);
        var attitude = Plus(q1, Plus(Plus(dq1, dq4, 1), Plus(dq2, dq3, 1), 2), sixthS / 2).Normalized();

        var a1 = q1.Rotate(load.ForceN) * perKgStart;
        var a23 = (q2.Rotate(load.ForceN) + q3.Rotate(load.ForceN)) * perKgMid;
        var a4 = q4.Rotate(load.ForceN) * perKgEnd;
        var fall = new Vec3(0, 0, -gravityMps2 * stepS);
        var position = state.PositionM + (state.VelocityMps + (a1 + a23) * sixthS + fall * 0.5) * stepS;
        var velocity = state.VelocityMps + (a1 + a4 + a23 * 2) * sixthS + fall;
        state = new(position, velocity, attitude, rate, endKg);
    }

    /// <summary>q ⊗ (0, ω): twice the attitude's rate of change.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quat Turning(Quat q, Vec3 w) => new(
        -(q.X * w.X + q.Y * w.Y + q.Z * w.Z),
        q.W * w.X + q.Y * w.Z - q.Z * w.Y,
        q.W * w.Y + q.Z * w.X - q.X * w.Z,
        q.W * w.Z + q.X * w.Y - q.Y * w.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Quat Plus(Quat a, Quat b, double k) => new(a.W + b.W * k, a.X + b.X * k, a.Y + b.Y * k, a.Z + b.Z * k);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 Gyroscopic(Vec3 w) => _coupling.Times(new(w.Y * w.Z, w.Z * w.X, w.X * w.Y));
}
