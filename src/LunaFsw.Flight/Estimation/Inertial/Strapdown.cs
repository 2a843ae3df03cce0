using System.Runtime.CompilerServices;
using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>The estimate itself: the IMU's calibration, and the pose that its samples integrate to.</summary>
internal sealed class Strapdown(double gravityMps2)
{
    private Calibration _imu;

    // In body axes, since the last HandOver.
    private Vec3 _turnRad;
    private Vec3 _pushMps;
    private double _spanS;

    public double GravityMps2 => gravityMps2;

    public ref readonly Calibration Imu => ref _imu;

    public Vec3 GyroBiasRadps => _imu.GyroBiasRadps;

    /// <summary>Since alignment began.</summary>
    public double WarmedC => _imu.WarmedC;

    public Vec3 PositionM { get; private set; }

    public Vec3 VelocityMps { get; private set; }

    public Quat BodyToSite { get; set; }

    public Vec3 RateRadps { get; private set; }

    public Vec3 ForceMps2 { get; private set; }

    /// <summary>What a perfect accelerometer would read at rest in this attitude.</summary>
    public Vec3 RestingForceMps2 => BodyToSite.RotateBack(Vec3.UnitZ * gravityMps2);

    public void Restart(Quat bodyToSite)
    {
        PositionM = VelocityMps = RateRadps = _turnRad = _pushMps = Vec3.Zero;
        _imu = new() { GyroGain = new(1, 1, 1), AccelGain = new(1, 1, 1) };
        (BodyToSite, _spanS) = (bodyToSite, 0);
        ForceMps2 = RestingForceMps2;
    }

    /// <summary>Takes over another's pose and calibration.</summary>
    public void Become(Strapdown other) =>
        (_imu, PositionM, VelocityMps, BodyToSite) = (other._imu, other.PositionM, other.VelocityMps, other.BodyToSite.Normalized());

    /// <summary>Goes on from a checkpoint. Warming is counted afresh from here.</summary>
    public void Resume(in Calibration imu, Vec3 positionM, Vec3 velocityMps, Quat bodyToSite) =>
        (_imu, PositionM, VelocityMps, BodyToSite) = (imu with { WarmedC = 0 }, positionM, velocityMps, bodyToSite);

    /// <summary>Moves the biases with the IMU's temperature.</summary>
    public void Warm(double warmedC)
    {
        _imu.GyroBiasRadps += _imu.GyroRadpsPerC * (warmedC - _imu.WarmedC);
        _imu.AccelBiasMps2 += _imu.AccelMps2PerC * (warmedC - _imu.WarmedC);
        _imu.WarmedC = warmedC;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Sense(in InertialReading reading)
    {
        RateRadps = (reading.Rate - _imu.GyroBiasRadps - _imu.GyroRadpsPerMps2 * (reading.Force.Z - gravityMps2)).Times(_imu.GyroGain);
        ForceMps2 = CalibratedForce(reading.Force);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vec3 CalibratedForce(Vec3 readMps2) => (readMps2 - _imu.AccelBiasMps2).Times(_imu.AccelGain);

    /// <summary>In place of a sample.</summary>
    public void Assume(Vec3 rateRadps, Vec3 forceMps2) => (RateRadps, ForceMps2) = (rateRadps, forceMps2);

    /// <summary>Integrates the present rate and force, which are means over the step.</summary>
    public void Advance(double stepS)
    {
        Vec3 turnRad = RateRadps * stepS, pushMps = ForceMps2 * stepS;

        // The cross product carries the push to the attitude at the middle of the step.
        var gainMps = BodyToSite.Rotate(pushMps + turnRad.Cross(pushMps) * 0.5) - Vec3.UnitZ * (gravityMps2 * stepS);
        PositionM += (VelocityMps + gainMps * 0.5) * stepS;
        VelocityMps += gainMps;
        _turnRad += turnRad;
        _pushMps += pushMps;
        _spanS += stepS;
        BodyToSite *= Quat.FromRotationVector(turnRad);
    }

    public void Turn(Vec3 bodyTurnRad) => BodyToSite *= Quat.FromRotationVector(bodyTurnRad);

    public void Push(Vec3 bodyPushMps) => VelocityMps += BodyToSite.Rotate(bodyPushMps);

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
        _imu.GyroBiasRadps += error.Block(State.GyroBias) + error.Block(State.GyroWarming) * _imu.WarmedC;
        _imu.AccelBiasMps2 += error.Block(State.AccelBias) + error.Block(State.AccelWarming) * _imu.WarmedC;
        _imu.GyroGain -= _imu.GyroGain.Times(error.Block(State.GyroScale));
        _imu.AccelGain -= _imu.AccelGain.Times(error.Block(State.AccelScale));
        _imu.GyroRadpsPerC += error.Block(State.GyroWarming);
        _imu.AccelMps2PerC += error.Block(State.AccelWarming);
        _imu.GyroRadpsPerMps2 += error.Block(State.GyroPerLift);
    }

    /// <summary>The biases are those at the present warming.</summary>
    public struct Calibration
    {
        public Vec3 GyroBiasRadps, GyroGain, GyroRadpsPerC, GyroRadpsPerMps2;
        public Vec3 AccelBiasMps2, AccelGain, AccelMps2PerC;
        public double WarmedC;

        public readonly bool IsFinite =>
            (GyroBiasRadps + GyroGain + GyroRadpsPerC + GyroRadpsPerMps2 + AccelBiasMps2 + AccelGain + AccelMps2PerC).IsFinite;
    }
}
