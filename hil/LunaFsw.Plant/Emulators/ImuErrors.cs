using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Chance;
using LunaFsw.Plant.Dynamics;
using LunaFsw.Plant.Faults;
using LunaFsw.Plant.Flaws;

namespace LunaFsw.Plant.Emulators;

/// <summary>
/// What an IMU's sensing elements make of the truth: their own axes, scale error, bias, gyro drift and white noise, and as built
/// their skew, their warming and the gyro's response to acceleration.
/// </summary>
internal sealed class ImuErrors
{
    /// <summary>Drift takes minutes, so it moves only this often, which saves a third of the random numbers.</summary>
    private const int DriftSteps = 10;

    private const double StartC = 25;

    private readonly NoiseBuffer _noise;
    private readonly NoiseBuffer _driftNoise;
    private readonly Vec3 _accelGain;
    private readonly Vec3 _gyroGain;
    private readonly Vec3 _accelBiasMps2;
    private readonly Vec3 _drawnGyroBiasRadps;
    private readonly double _accelSigmaMps2;
    private readonly double _gyroSigmaRadps;
    private readonly double _driftKept;
    private readonly double _driftKickRadps;
    private readonly Vec3 _skewRad;
    private readonly double _riseC;
    private readonly Vec3 _gyroRadpsPerC;
    private readonly Vec3 _accelMps2PerC;
    private readonly Mat3 _gyroPerForce;
    private readonly bool _hasFlawedBias;
    private Vec3 _gyroBiasRadps;
    private Mat3 _bodyToChip;
    private bool _isTurned;
    private Vec3 _driftRadps;
    private int _stepsSinceDrift;

    /// <param name="which">Tells this IMU's random streams from another's.</param>
    public ImuErrors(ImuSpec spec, ImuDraw draw, ImuFlaws flaws, ulong seed, string which)
    {
        (_skewRad, _riseC, _gyroRadpsPerC, _accelMps2PerC) = (flaws.SkewRad, flaws.RiseC, flaws.GyroRadpsPerC, flaws.AccelMps2PerC);
        (_gyroPerForce, _hasFlawedBias) = (flaws.GyroPerForce, flaws.RiseC > 0 || flaws.GyroPerForce != default);
        (_noise, _driftNoise) = (new(new(seed, $"{which}imu noise")), new(new(seed, $"{which}gyro drift")));
        (_accelGain, _gyroGain) = (new Vec3(1, 1, 1) + draw.AccelScaleError, new Vec3(1, 1, 1) + draw.GyroScaleError);
        (_accelBiasMps2, _gyroBiasRadps, _drawnGyroBiasRadps) = (draw.AccelBiasMps2, draw.GyroBiasRadps, draw.GyroBiasRadps);

        var rootHz = Math.Sqrt(1 / World.StepS);
        _accelSigmaMps2 = spec.AccelNoiseUgRtHz / 1e6 * Units.StandardGravityMps2 * rootHz;
        _gyroSigmaRadps = spec.GyroNoiseDpsRtHz * Units.RadPerDeg * rootHz;

        // First-order Gauss-Markov, started in its steady state.
        var driftSigmaRadps = spec.GyroDriftDph / 3600 * Units.RadPerDeg;
        _driftKept = Portable.Exp(-DriftSteps * World.StepS / spec.GyroDriftTimeS);
        _driftKickRadps = driftSigmaRadps * Math.Sqrt(1 - _driftKept * _driftKept);
        _driftRadps = _driftNoise.TakeVector() * driftSigmaRadps;
    }

    public void Suffer(ImuFaults faults)
    {
        var (axes, skew) = (faults.Axes, Quat.FromRotationVector(_skewRad));
        _gyroBiasRadps = _drawnGyroBiasRadps + new Vec3(1, 1, 1) * faults.GyroOffsetRadps;
        _bodyToChip = new(skew.Rotate(axes.X), skew.Rotate(axes.Y), skew.Rotate(axes.Z));
        _isTurned = axes != ImuAxes.Aligned || _skewRad != Vec3.Zero;
    }

    /// <summary>Advances one step.</summary>
    /// <param name="soak">The share of a flight's warming that has reached the chip.</param>
    public void Corrupt(in Motion truth, double soak, out SensedMotion sensed)
    {
        if (++_stepsSinceDrift == DriftSteps)
        {
            Drift();
        }

        var noise = _noise.Take(6);
        Vec3 accelNoise = new(Vector256.Create(noise)), gyroNoise = new(Vector256.Create(noise[2..]).Pick(1, 2, 3, 3));
        var force = AlongChip(truth.SpecificForceMps2).Times(_accelGain) + _accelBiasMps2 + accelNoise * _accelSigmaMps2;
        var rate = AlongChip(truth.RateRadps).Times(_gyroGain) + _gyroBiasRadps + _driftRadps + gyroNoise * _gyroSigmaRadps;
        var warmerC = _riseC * soak;
        if (_hasFlawedBias)
        {
            rate += _gyroRadpsPerC * warmerC + _gyroPerForce * force;
            force += _accelMps2PerC * warmerC;
        }

        sensed = new(force, rate) { TemperatureC = StartC + warmerC };
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void Drift() => (_stepsSinceDrift, _driftRadps) = (0, _driftRadps * _driftKept + _driftNoise.TakeVector() * _driftKickRadps);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 AlongChip(Vec3 body) => _isTurned ? _bodyToChip * body : body;
}
