using System.Runtime.CompilerServices;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Dynamics;
using LunaFsw.Plant.Faults;

namespace LunaFsw.Plant.Emulators;

/// <summary>What an IMU's sensing elements make of the truth: their own axes, scale error, bias, gyro drift and white noise.</summary>
internal sealed class ImuErrors
{
    /// <summary>Drift takes minutes, so it moves only this often, which saves a third of the random numbers.</summary>
    private const int DriftSteps = 10;

    private readonly RandomStream _noise;
    private readonly RandomStream _driftNoise;
    private readonly Vec3 _accelGain;
    private readonly Vec3 _gyroGain;
    private readonly Vec3 _accelBiasMps2;
    private readonly Vec3 _drawnGyroBiasRadps;
    private readonly double _accelSigmaMps2;
    private readonly double _gyroSigmaRadps;
    private readonly double _driftKept;
    private readonly double _driftKickRadps;
    private Vec3 _gyroBiasRadps;
    private ImuAxes? _turned;
    private Vec3 _driftRadps;
    private int _stepsSinceDrift;

    public ImuErrors(ImuSpec spec, VehicleDraw draw, ulong seed)
    {
        (_noise, _driftNoise) = (new(seed, "imu noise"), new(seed, "gyro drift"));
        (_accelGain, _gyroGain) = (new Vec3(1, 1, 1) + draw.AccelScaleError, new Vec3(1, 1, 1) + draw.GyroScaleError);
        (_accelBiasMps2, _gyroBiasRadps, _drawnGyroBiasRadps) = (draw.AccelBiasMps2, draw.GyroBiasRadps, draw.GyroBiasRadps);

        var rootHz = Math.Sqrt(1 / World.StepS);
        _accelSigmaMps2 = spec.AccelNoiseUgRtHz / 1e6 * Units.StandardGravityMps2 * rootHz;
        _gyroSigmaRadps = spec.GyroNoiseDpsRtHz * Units.RadPerDeg * rootHz;

        // First-order Gauss-Markov, started in its steady state.
        var driftSigmaRadps = spec.GyroDriftDph / 3600 * Units.RadPerDeg;
        _driftKept = Portable.Exp(-DriftSteps * World.StepS / spec.GyroDriftTimeS);
        _driftKickRadps = driftSigmaRadps * Math.Sqrt(1 - _driftKept * _driftKept);
        _driftRadps = _driftNoise.NormalVector() * driftSigmaRadps;
    }

    public void Suffer(ActiveFaults faults, ImuAxes axes)
    {
        _gyroBiasRadps = _drawnGyroBiasRadps + new Vec3(1, 1, 1) * faults.GyroOffsetRadps;
        _turned = axes == ImuAxes.Aligned ? null : axes;
    }

    /// <summary>Advances one step.</summary>
    public void Corrupt(in Motion truth, out SensedMotion sensed)
    {
        if (++_stepsSinceDrift == DriftSteps)
        {
            _stepsSinceDrift = 0;
            _driftRadps = _driftRadps * _driftKept + _driftNoise.NormalVector() * _driftKickRadps;
        }

        var accelNoise = _noise.NormalVector();
        var gyroNoise = _noise.NormalVector();
        sensed = new(
            AlongChip(truth.SpecificForceMps2).Times(_accelGain) + _accelBiasMps2 + accelNoise * _accelSigmaMps2,
            AlongChip(truth.RateRadps).Times(_gyroGain) + _gyroBiasRadps + _driftRadps + gyroNoise * _gyroSigmaRadps);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 AlongChip(Vec3 body) => _turned is { } chip ? new(body.Dot(chip.X), body.Dot(chip.Y), body.Dot(chip.Z)) : body;
}
