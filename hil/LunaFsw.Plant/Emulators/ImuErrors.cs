using System.Runtime.CompilerServices;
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
    private readonly ImuFlaws _flaws;
    private readonly bool _hasFlawedBias;
    private Vec3 _gyroBiasRadps;
    private Mat3 _bodyToChip;
    private bool _isTurned;
    private Vec3 _driftRadps;
    private int _stepsSinceDrift;

    /// <param name="which">Tells this IMU's random streams from another's.</param>
    public ImuErrors(ImuSpec spec, ImuDraw draw, ImuFlaws flaws, ulong seed, string which)
    {
        (_flaws, _hasFlawedBias) = (flaws, flaws.RiseC > 0 || flaws.GyroPerForce != default);
        (_noise, _driftNoise) = (new(seed, $"{which}imu noise"), new(seed, $"{which}gyro drift"));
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

    public void Suffer(ImuFaults faults)
    {
        var (axes, skew) = (faults.Axes, Quat.FromRotationVector(_flaws.SkewRad));
        _gyroBiasRadps = _drawnGyroBiasRadps + new Vec3(1, 1, 1) * faults.GyroOffsetRadps;
        _bodyToChip = new(skew.Rotate(axes.X), skew.Rotate(axes.Y), skew.Rotate(axes.Z));
        _isTurned = axes != ImuAxes.Aligned || _flaws.SkewRad != Vec3.Zero;
    }

    /// <summary>Advances one step.</summary>
    /// <param name="soak">The share of a flight's warming that has reached the chip.</param>
    public void Corrupt(in Motion truth, double soak, out SensedMotion sensed)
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
        if (_hasFlawedBias)
        {
            AddFlawedBias(ref sensed, _flaws.RiseC * soak);
        }
    }

    private void AddFlawedBias(ref SensedMotion sensed, double warmerC) => sensed = new(
        sensed.SpecificForceMps2 + _flaws.AccelMps2PerC * warmerC,
        sensed.RateRadps + _flaws.GyroRadpsPerC * warmerC + _flaws.GyroPerForce * sensed.SpecificForceMps2)
    {
        TemperatureC = sensed.TemperatureC + warmerC,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vec3 AlongChip(Vec3 body) => _isTurned ? _bodyToChip * body : body;
}
