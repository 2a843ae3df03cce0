using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Toml;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>
/// The variance on one axis, in SI units, of each error that makes inertial navigation drift. Two IMUs count as their weighted mean.
/// Where <c>[as_built]</c> shows more than the tolerances declare, it is believed.
/// </summary>
internal sealed class DriftSources
{
    /// <summary>Two IMUs are weighted by how far each would drift in a flight this long.</summary>
    private const double TypicalS = 120;

    /// <summary>Of the tank: what must be burnt to warm an IMU by <c>rise_c</c>.</summary>
    private const double WarmingShare = 0.75;

    private const double MgMps2 = Units.StandardGravityMps2 / 1000;

    private readonly (ImuSpec Imu, double Weight)[] _imus;

    public DriftSources(Mission mission)
    {
        var (vehicle, built, sigma) = (mission.Vehicle, mission.Vehicle.AsBuilt, mission.Vehicle.Dispersions);
        double[] worth = [.. vehicle.Imus.Select(imu => 1 / (Square(DriftCheck.SigmaM(imu, 1, TypicalS)) + 1e-12))];
        _imus = [.. vehicle.Imus.Zip(worth, (imu, share) => (imu, share / worth.Sum()))];

        RateNoise = Blend(imu => Square(imu.GyroNoiseDpsRtHz * Units.RadPerDeg));
        ForceNoise = Blend(imu => Square(imu.AccelNoiseUgRtHz / 1000 * MgMps2));
        GyroDrift = Blend(imu => Square(imu.GyroDriftDph / 3600 * Units.RadPerDeg));
        GyroDriftTimeS = vehicle.Imus.Min(imu => imu.GyroDriftTimeS);
        GyroScale = Blend(_ => Square(sigma.GyroScalePercent / 100));
        AccelScale = Blend(_ => Square(sigma.AccelScalePercent / 100));
        AccelBias = Blend(_ => Square(sigma.AccelBiasMg * MgMps2));

        // A size with any direction has a third of its square on each axis.
        GyroPerForce = Square(Units.RadPerDeg / Units.StandardGravityMps2)
            * Blend(imu => Math.Max(Square(imu.Tolerances.GyroDpsPerG), MeanSquare(built.GyroDpsPerG) / 3));
        Heading = Square(Units.RadPerDeg) * (Math.Max(Square(mission.Site.HeadingSigmaDeg), MeanSquare(built.HeadingErrorDeg))
            + Blend(imu => Math.Max(Square(imu.Tolerances.AxesDeg), MeanSquare(built.ImuMounting.SkewDeg) / 3)));
        Slope = Square(Units.RadPerDeg) * (built.GroundSlopeDeg is { } slopeDeg ? MeanSquare(slopeDeg) / 2 : Square(sigma.PadSlopeDeg));

        var warming = built.ImuWarming;
        var perKg = MeanSquare(warming.RiseC) * Square(warming.LeftPercent / 100 / (WarmingShare * vehicle.PropellantKg));
        GyroPerKg = Blend(_ => perKg * MeanSquare(warming.GyroDpsPerC) * Square(Units.RadPerDeg));
        AccelPerKg = Blend(_ => perKg * MeanSquare(warming.AccelMgPerC) * Square(MgMps2));
    }

    /// <summary>A density, as is <see cref="ForceNoise"/>.</summary>
    public double RateNoise { get; }

    public double ForceNoise { get; }

    public double GyroDrift { get; }

    public double GyroDriftTimeS { get; }

    public double GyroScale { get; }

    public double AccelScale { get; }

    public double AccelBias { get; }

    public double GyroPerForce { get; }

    /// <summary>Of the bias that warming adds for each kilogram burnt, as is <see cref="AccelPerKg"/>.</summary>
    public double GyroPerKg { get; }

    public double AccelPerKg { get; }

    /// <summary>On the pad.</summary>
    public double Heading { get; }

    /// <summary>Of the ground that the vehicle aligns on.</summary>
    public double Slope { get; }

    private static double Square(double x) => x * x;

    private static double MeanSquare(Spread size) => (Square(size.Low) + size.Low * size.High + Square(size.High)) / 3;

    private double Blend(Func<ImuSpec, double> variance) => _imus.Sum(each => Square(each.Weight) * variance(each.Imu));
}
