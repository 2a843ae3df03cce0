using LunaFsw.Flight.Estimation.Ekf;
using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>How wrong the IMU may be, from the vehicle file, as the filter's priors and process noise.</summary>
internal sealed class ImuModel
{
    public const double SampleS = 0.001;

    // One count of the ICM-42688-P at ±500 °/s and ±8 g.
    private const double GyroCountRadps = Units.RadPerDeg / 65.5;
    private const double AccelCountMps2 = Units.StandardGravityMps2 / 4096;

    /// <summary>The first second at rest measures this bias, so a generous prior costs nothing.</summary>
    private const double LeastGyroBiasRadps = 0.5 * Units.RadPerDeg;

    // A file may claim a perfect sensor. These keep the filter able to learn, and lie far below any real part's errors.
    private const double LeastAccelBiasMps2 = 2e-4;
    private const double LeastScaleError = 5e-5;
    private const double LeastGyroWalkRadps = 5e-8;
    private const double AccelWalkMps2 = 2e-6;

    /// <summary>A healthy IMU may be taken for a stuck one this often, per sample. The price is one bridged frame.</summary>
    private const double FalseStuckChance = 1e-8;

    /// <summary>Where repeats are likelier than this, they say nothing.</summary>
    private const double CommonRepeatChance = 0.1;

    private readonly Dispersions _dispersions;
    private readonly double _gyroWalkPerS;
    private readonly double _gyroRounding;
    private readonly double _accelRounding;

    public ImuModel(Vehicle vehicle)
    {
        var (imu, rootHz) = (vehicle.Imu, Math.Sqrt(1 / SampleS));
        var gyroRadps = imu.GyroNoiseDpsRtHz * Units.RadPerDeg * rootHz;
        var accelMps2 = imu.AccelNoiseUgRtHz / 1e6 * Units.StandardGravityMps2 * rootHz;
        RateVariance = Square(gyroRadps) + Square(GyroCountRadps) / 12;
        ForceVariance = Square(accelMps2) + Square(AccelCountMps2) / 12;
        _gyroRounding = SteadyRoundingVariance(gyroRadps, GyroCountRadps);
        _accelRounding = SteadyRoundingVariance(accelMps2, AccelCountMps2);
        _dispersions = vehicle.Dispersions;

        // Over less than its time constant, a Gauss-Markov drift is a random walk of 2σ²/τ.
        var driftRadps = imu.GyroDriftDph / 3600 * Units.RadPerDeg;
        _gyroWalkPerS = 2 * Square(driftRadps) / Math.Max(imu.GyroDriftTimeS, SampleS) + Square(LeastGyroWalkRadps);

        var axisPair = RepeatChance(gyroRadps, GyroCountRadps) * RepeatChance(accelMps2, AccelCountMps2);
        var repeatChance = axisPair * axisPair * axisPair;
        StuckRepeats = repeatChance > CommonRepeatChance
            ? int.MaxValue
            : (int)Math.Max(1, Math.Ceiling(Portable.Log(FalseStuckChance) / Portable.Log(repeatChance)));
    }

    /// <summary>Of one sample on one axis.</summary>
    public double RateVariance { get; }

    /// <summary>Of one sample on one axis.</summary>
    public double ForceVariance { get; }

    /// <summary>This many repeats of a sample, on all six axes, are not chance.</summary>
    public int StuckRepeats { get; }

    public void AddPriors(ErrorStateEkf filter)
    {
        var accelBiasMps2 = _dispersions.AccelBiasMg / 1000 * Units.StandardGravityMps2;
        filter.InflateBlock(State.GyroBias, Square(Math.Max(_dispersions.GyroBiasDps * Units.RadPerDeg, LeastGyroBiasRadps)));
        filter.InflateBlock(State.AccelBias, Square(Math.Max(accelBiasMps2, LeastAccelBiasMps2)) + _accelRounding);
        filter.InflateBlock(State.GyroScale, Square(Math.Max(_dispersions.GyroScalePercent / 100, LeastScaleError)));
        filter.InflateBlock(State.AccelScale, Square(Math.Max(_dispersions.AccelScalePercent / 100, LeastScaleError)));
    }

    public void AddDrift(ErrorStateEkf filter, double spanS)
    {
        filter.InflateBlock(State.GyroBias, _gyroWalkPerS * spanS);
        filter.InflateBlock(State.AccelBias, Square(AccelWalkMps2) * spanS);
    }

    public void AddIntegratedNoise(ErrorStateEkf filter, double spanS)
    {
        filter.InflateBlock(State.Attitude, RateVariance * SampleS * spanS);
        filter.InflateBlock(State.Velocity, ForceVariance * SampleS * spanS);
    }

    /// <summary>At rest, a quiet sensor's rounding error is learnt as a bias. It changes once the vehicle moves.</summary>
    public void AddRounding(ErrorStateEkf filter)
    {
        filter.InflateBlock(State.GyroBias, _gyroRounding);
        filter.InflateBlock(State.AccelBias, _accelRounding);
    }

    private static double Square(double x) => x * x;

    /// <summary>The part of rounding that noise does not average away.</summary>
    private static double SteadyRoundingVariance(double sigma, double count) =>
        Square(count) / 12 * Portable.Exp(-Square(2 * Math.PI * sigma / count));

    private static double RepeatChance(double sigma, double count) => Math.Min(1, count / (2 * Math.Sqrt(Math.PI) * sigma));
}
