using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Dynamics;

namespace LunaFsw.Plant.Flaws;

/// <summary>The flaws of one IMU, as drawn.</summary>
internal sealed record ImuFlaws
{
    /// <summary>The share by which the chip's clock runs fast: at 0.01 it takes 1010 samples in a true second.</summary>
    public double ClockError { get; init; }

    /// <summary>The group delay of the chip's own low-pass filter.</summary>
    public double FilterDelayMs { get; init; }

    /// <summary>From where the file puts it, in body axes.</summary>
    public Vec3 OffsetM { get; init; }

    /// <summary>The rotation, in body axes, that takes the file's axes to the true ones.</summary>
    public Vec3 SkewRad { get; init; }

    /// <summary>What the gyro's x, y and z read for a specific force in the chip's axes, in rad/s for each m/s².</summary>
    public Mat3 GyroPerForce { get; init; }

    /// <summary>Over a flight.</summary>
    public double RiseC { get; init; }

    public Vec3 GyroRadpsPerC { get; init; }

    public Vec3 AccelMps2PerC { get; init; }

    /// <summary>On each axis, over a flight.</summary>
    public double RingingRmsMps2 { get; init; }

    public double RingingRmsRadps { get; init; }

    public static ImuFlaws Draw(AsBuilt built, FlawDice dice)
    {
        var (warming, left) = (built.ImuWarming, built.ImuWarming.LeftPercent / 100);
        return new()
        {
            ClockError = dice.Sign("clock") * dice.Share("clock", built.ImuClockPercent),
            FilterDelayMs = dice.Size("filter", built.ImuFilterDelayMs),
            OffsetM = dice.Vector("offset", built.ImuMounting.OffsetM),
            SkewRad = dice.Vector("skew", built.ImuMounting.SkewDeg) * Units.RadPerDeg,
            GyroPerForce = new(PerForce("x"), PerForce("y"), PerForce("z")),
            RiseC = dice.Size("rise", warming.RiseC),
            GyroRadpsPerC = dice.Signs("gyro warming") * (dice.Size("gyro warming", warming.GyroDpsPerC) * left * Units.RadPerDeg),
            AccelMps2PerC = dice.Signs("accel warming")
                * (dice.Size("accel warming", warming.AccelMgPerC) * left / 1000 * Units.StandardGravityMps2),
            RingingRmsMps2 = dice.Size("accel ringing", built.Ringing.AccelRmsG) * Units.StandardGravityMps2,
            RingingRmsRadps = dice.Size("gyro ringing", built.Ringing.GyroRmsDps) * Units.RadPerDeg,
        };

        Vec3 PerForce(string axis) =>
            dice.Vector($"g-sensitivity {axis}", built.GyroDpsPerG) * (Units.RadPerDeg / Units.StandardGravityMps2);
    }
}
