using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>The estimate itself: the IMU's calibration, and the pose that its samples integrate to.</summary>
internal sealed class Strapdown(double gravityMps2)
{
    private Vec3 _gyroBiasRadps;
    private Vec3 _gyroGain;
    private Vec3 _accelBiasMps2;
    private Vec3 _accelGain;

    // In body axes, since the last HandOver.
    private Vec3 _turnRad;
    private Vec3 _pushMps;
    private double _spanS;

    public double GravityMps2 => gravityMps2;

    public Vec3 GyroBiasRadps => _gyroBiasRadps;

    public Vec3 PositionM { get; private set; }

    public Vec3 VelocityMps { get; private set; }

    public Quat BodyToSite { get; set; }

    public Vec3 RateRadps { get; private set; }

    public Vec3 ForceMps2 { get; private set; }

    /// <summary>What a perfect accelerometer would read at rest in this attitude.</summary>
    public Vec3 RestingForceMps2 => BodyToSite.RotateBack(Vec3.UnitZ * gravityMps2);

    public void Restart(Quat bodyToSite)
    {
        PositionM = VelocityMps = RateRadps = _gyroBiasRadps = _accelBiasMps2 = _turnRad = _pushMps = Vec3.Zero;
        _gyroGain = _accelGain = new(1, 1, 1);
        (BodyToSite, _spanS) = (bodyToSite, 0);
        ForceMps2 = RestingForceMps2;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 CalibratedRate(in ImuSample sample) => (sample.RateRadps - _gyroBiasRadps).Times(_gyroGain);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sense(in ImuSample sample)
    {
        RateRadps = CalibratedRate(sample);
        ForceMps2 = (sample.SpecificForceMps2 - _accelBiasMps2).Times(_accelGain);
    }

    /// <summary>In place of a sample.</summary>
    public void Assume(Vec3 rateRadps, Vec3 forceMps2) => (RateRadps, ForceMps2) = (rateRadps, forceMps2);

    /// <summary>Integrates the present rate and force, which are means over the step.</summary>
    public void Advance(double stepS)
    {
        Vec3 turnRad = RateRadps * stepS, pushMps = ForceMps2 * stepS;

        // The cross product carries the push to the attitude at the middle of the step.
        var gainMps = BodyToSite.Rotate(pushMps + turnRad.Cross(pushMps) * 0.5);
        gainMps = new(gainMps.X, gainMps.Y, gainMps.Z - gravityMps2 * stepS);
        PositionM += (VelocityMps + gainMps * 0.5) * stepS;
        VelocityMps += gainMps;
        BodyToSite *= Quat.FromRotationVector(turnRad);
        _turnRad += turnRad;
        _pushMps += pushMps;
        _spanS += stepS;
    }

    public void Turn(Vec3 bodyTurnRad) => BodyToSite *= Quat.FromRotationVector(bodyTurnRad);

    public void Stop() => VelocityMps = Vec3.Zero;

    /// <summary>Passes on the motion since the last call.</summary>
    public void HandOver(Transition transition)
    {
        var midway = BodyToSite * Quat.FromRotationVector(_turnRad * -0.5);
        transition.Add(midway, _turnRad, _pushMps, _spanS);
        (_turnRad, _pushMps, _spanS) = (Vec3.Zero, Vec3.Zero, 0);
    }

    public void Correct(in StateVector error)
    {
        PositionM += error.Block(State.Position);
        VelocityMps += error.Block(State.Velocity);
        BodyToSite = (Quat.FromRotationVector(error.Block(State.Attitude)) * BodyToSite).Normalized();
        _gyroBiasRadps += error.Block(State.GyroBias);
        _accelBiasMps2 += error.Block(State.AccelBias);
        _gyroGain -= _gyroGain.Times(error.Block(State.GyroScale));
        _accelGain -= _accelGain.Times(error.Block(State.AccelScale));
    }
}
