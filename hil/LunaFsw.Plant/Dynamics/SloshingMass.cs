using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Plant.Dynamics;

/// <summary>
/// A share of the propellant on a spring and damper across the main axis, to first order in its travel. The body's state stays that of
/// the whole vehicle, whose centre of mass no inner force moves: the structure recoils about it, and is turned.
/// </summary>
/// <param name="inertiaPerKgM2">Of the whole vehicle, with the propellant at rest.</param>
/// <param name="dryMassKg">As built.</param>
internal sealed class SloshingMass(Slosh slosh, Vec3 inertiaPerKgM2, double dryMassKg)
{
    private readonly double _share = slosh.MassPercent / 100;
    private readonly double _stiffness = Math.Tau * slosh.FrequencyHz * Math.Tau * slosh.FrequencyHz;
    private readonly double _damping = 2 * slosh.DampingPercent / 100 * Math.Tau * slosh.FrequencyHz;
    private readonly double _tankZM = slosh.TankZM;

    // The tank's acceleration along x and along y, for a torque of 1 N·m on each kilogram about y and about x.
    private readonly double _swingX = slosh.TankZM / inertiaPerKgM2.Y;
    private readonly double _swingY = -slosh.TankZM / inertiaPerKgM2.X;

    // From the tank, in body axes.
    private double _xM, _yM, _xMps, _yMps;

    /// <summary>Of the whole vehicle's mass.</summary>
    private double _massShare;

    public Vec3 TravelM => new(_xM, _yM, 0);

    public Vec3 VelocityMps => new(_xMps, _yMps, 0);

    /// <summary>How far the slosh has moved the centre of mass in the structure.</summary>
    public Vec3 ShiftM => TravelM * _massShare;

    public Vec3 ShiftMps => VelocityMps * _massShare;

    /// <summary>Leaves the mass at rest where a steady specific force holds it.</summary>
    /// <returns><see cref="ShiftM"/>.</returns>
    public Vec3 Settle(Vec3 specificForceMps2, double massKg)
    {
        (_xM, _yM, _xMps, _yMps) = (-specificForceMps2.X / _stiffness, -specificForceMps2.Y / _stiffness, 0, 0);
        _massShare = _share * (1 - dryMassKg / massKg);
        return ShiftM;
    }

    /// <summary>One step of semi-implicit Euler, which adds no energy to a spring.</summary>
    /// <param name="load">From outside, about the structure's point.</param>
    /// <param name="recoilMps2">The structure's acceleration, less that of the centre of mass.</param>
    /// <returns>The load with the torque of the slosh added.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Load Advance(in BodyState body, in Load load, double stepS, out Vec3 recoilMps2)
    {
        var perKg = 1 / body.MassKg;
        var share = _massShare = _share * (1 - dryMassKg * perKg);
        var force = load.ForceN;

        // The force now passes beside the centre of mass.
        var torqueX = load.TorqueNm.X - share * _yM * force.Z;
        var torqueY = load.TorqueNm.Y + share * _xM * force.Z;
        var torqueZ = load.TorqueNm.Z - share * (_xM * force.Y - _yM * force.X);

        // The divisor is for the tank's giving way to the spring, by moving and by turning.
        var xMps2 = -(_stiffness * _xM + _damping * _xMps + (force.X + _swingX * torqueY) * perKg) / (1 - share * (1 + _tankZM * _swingX));
        var yMps2 = -(_stiffness * _yM + _damping * _yMps + (force.Y + _swingY * torqueX) * perKg) / (1 - share * (1 - _tankZM * _swingY));

        // The liquid does not follow the tank in yaw.
        var yawRad = body.RateRadps.Z * stepS;
        _xMps += xMps2 * stepS + _yMps * yawRad;
        _yMps += yMps2 * stepS - _xMps * yawRad;
        _xM += _xMps * stepS + _yM * yawRad;
        _yM += _yMps * stepS - _xM * yawRad;

        recoilMps2 = new(-share * xMps2, -share * yMps2, 0);
        var momentKgm = share * body.MassKg * _tankZM;
        return new(force, new(torqueX + momentKgm * yMps2, torqueY - momentKgm * xMps2, torqueZ));
    }
}
