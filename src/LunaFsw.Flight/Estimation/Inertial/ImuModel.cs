using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>How wrong the samples may be, from the vehicle file and the vibration felt, as the filter's priors and process noise.</summary>
internal sealed class ImuModel
{
    public const double SampleS = 0.001;

    /// <summary>The first second at rest measures this bias, so a generous prior costs nothing.</summary>
    private const double LeastGyroBiasRadps = 0.5 * Units.RadPerDeg;

    // A file may claim a perfect sensor. These keep the filter able to learn, and lie far below any real part's errors.
    private const double LeastAccelBiasMps2 = 2e-4;
    private const double LeastScaleError = 5e-5;
    private const double AccelWalkMps2 = 2e-6;

    /// <summary>Ringing integrates to nothing, but for about this share, which sampling and rounding turn into white noise.</summary>
    private const double VibrationLeak = 0.002;

    /// <summary>A mode that turns a chip as it shakes it rectifies into a bias (sculling) of about this times the two sizes.</summary>
    private const double ScullingS = 2e-4;

    private readonly Dispersions _dispersions;
    private readonly ImuVariances[] _chips;
    private readonly ImuVariances _whole;
    private readonly double _gyroRounding;
    private readonly double _accelRounding;
    private ImuVariances _now;
    private double _scullingVariance;

    public ImuModel(Vehicle vehicle)
    {
        (_dispersions, _chips) = (vehicle.Dispersions, [.. vehicle.Imus.Select(ImuVariances.Of)]);
        SecondShare = _chips is [var first, var second] ? first.TypicalTilt / (first.TypicalTilt + second.TypicalTilt) : 0;
        _now = _whole = ImuVariances.Blend(_chips[0], _chips[^1], SecondShare);
        (RateVariance, ForceVariance) = (_whole.Rate, _whole.Force);
        var (gyroRadps, accelMps2) = ImuVariances.SampleNoise(vehicle.Imu);
        _gyroRounding = SteadyRoundingVariance(gyroRadps, ImuVariances.GyroCountRadps);
        _accelRounding = SteadyRoundingVariance(accelMps2, ImuVariances.AccelCountMps2);
    }

    /// <summary>The second IMU's weight in the mean of the two that drifts least; 0 if there is none.</summary>
    public double SecondShare { get; }

    /// <summary>Of one sample on one axis.</summary>
    public double RateVariance { get; private set; }

    /// <summary>Of one sample on one axis.</summary>
    public double ForceVariance { get; private set; }

    public void AddPriors(ErrorStateEkf filter)
    {
        (_now, _scullingVariance) = (_whole, 0);
        var accelBiasMps2 = _dispersions.AccelBiasMg / 1000 * Units.StandardGravityMps2;
        filter.InflateBlock(State.GyroBias, Square(Math.Max(_dispersions.GyroBiasDps * Units.RadPerDeg, LeastGyroBiasRadps)));
        filter.InflateBlock(State.AccelBias, Square(Math.Max(accelBiasMps2, LeastAccelBiasMps2)) + _accelRounding);
        filter.InflateBlock(State.GyroScale, Square(Math.Max(_dispersions.GyroScalePercent / 100, LeastScaleError)));
        filter.InflateBlock(State.AccelScale, Square(Math.Max(_dispersions.AccelScalePercent / 100, LeastScaleError)));
        filter.InflateBlock(State.GyroWarming, _now.GyroWarming);
        filter.InflateBlock(State.AccelWarming, _now.AccelWarming);
        filter.InflateBlock(State.GyroPerLift, _now.GyroPerForce);
    }

    /// <param name="alone">The IMU that gives the samples from now on, or null for both.</param>
    public void Hear(int? alone) =>
        (RateVariance, ForceVariance) = alone is { } index ? (_chips[index].Rate, _chips[index].Force) : (_whole.Rate, _whole.Force);

    /// <summary>One IMU carries on alone, so the part of its errors that the other averaged away now counts.</summary>
    /// <param name="restingMps2">The force when the vehicle last stood.</param>
    /// <param name="flownS">Since then.</param>
    public void AddLoss(ErrorStateEkf filter, int survivor, Vec3 restingMps2, double flownS)
    {
        var (before, alone) = (_now, _chips[survivor]);
        if (alone.TypicalTilt <= before.TypicalTilt)
        {
            return;
        }

        _now = alone;
        var perForce = Math.Max(0, alone.GyroPerForce - before.GyroPerForce);
        var walked = Math.Max(0, alone.GyroWalkPerS - before.GyroWalkPerS) * flownS;
        filter.InflateBlock(State.GyroBias, walked + perForce * restingMps2.Horizontal.LengthSquared);
        filter.InflateBlock(State.GyroWarming, Math.Max(0, alone.GyroWarming - before.GyroWarming));
        filter.InflateBlock(State.AccelWarming, Math.Max(0, alone.AccelWarming - before.AccelWarming));
        filter.InflateBlock(State.GyroPerLift, perForce);
    }

    public void AddDrift(ErrorStateEkf filter, double spanS)
    {
        filter.InflateBlock(State.GyroBias, _now.GyroWalkPerS * spanS);
        filter.InflateBlock(State.AccelBias, Square(AccelWalkMps2) * spanS);
    }

    public void AddIntegratedNoise(ErrorStateEkf filter, double spanS, in Vibration vibration)
    {
        filter.InflateBlock(State.Attitude, (RateVariance + Square(VibrationLeak * vibration.RateRadps)) * SampleS * spanS);
        filter.InflateBlock(State.Velocity, (ForceVariance + Square(VibrationLeak * vibration.ForceMps2)) * SampleS * spanS);
        var sculling = Math.Max(_scullingVariance, Square(ScullingS * vibration.RateRadps * vibration.ForceMps2));
        filter.InflateBlock(State.AccelBias, sculling - _scullingVariance);
        _scullingVariance = sculling;
    }

    /// <summary>At rest, a quiet sensor's rounding error is learnt as a bias. It changes once the vehicle moves.</summary>
    public void AddRounding(ErrorStateEkf filter)
    {
        filter.InflateBlock(State.GyroBias, _gyroRounding);
        filter.InflateBlock(State.AccelBias, _accelRounding);
    }

    /// <summary>On a slope the gyro also answers to the force across the thrust axis, which flight lacks: its bias differs there.</summary>
    public void AddSlope(ErrorStateEkf filter, Vec3 restingMps2) =>
        filter.InflateBlock(State.GyroBias, _now.GyroPerForce * restingMps2.Horizontal.LengthSquared);

    private static double Square(double x) => x * x;

    /// <summary>The part of rounding that noise does not average away.</summary>
    private static double SteadyRoundingVariance(double sigma, double count) =>
        Square(count) / 12 * Portable.Exp(-Square(2 * Math.PI * sigma / count));
}
