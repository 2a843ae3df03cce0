using LunaFsw.Maths;

namespace LunaFsw.Missions.Vehicles;

/// <param name="GyroDriftDph">One sigma of a first-order Gauss-Markov bias.</param>
/// <param name="AlignS">Time at rest on the pad before launch.</param>
internal sealed record ImuSpec(
    double GyroNoiseDpsRtHz, double AccelNoiseUgRtHz, double GyroDriftDph, double GyroDriftTimeS, double AlignS, ModelName Model)
{
    public ImuAxes Axes { get; init; } = ImuAxes.Aligned;

    /// <summary>The lever arm, from the nominal centre of mass.</summary>
    public Vec3 PositionM { get; init; }

    /// <summary>How old its samples are when they arrive.</summary>
    public double DelayMs { get; init; }

    public ImuTolerances Tolerances { get; init; } = new();
}

/// <summary>What the filter should allow for, one sigma on each axis. The plant draws nothing from these.</summary>
/// <param name="GyroWarmingDpsPerC">Left after any calibration. The default is the ICM-42688-P's datasheet figure, as is the next.</param>
internal sealed record ImuTolerances(
    double GyroWarmingDpsPerC = 0.005, double AccelWarmingMgPerC = 0.15, double GyroDpsPerG = 0, double PositionM = 0, double AxesDeg = 0);

internal sealed record AltimeterSpec(double MaxRangeM, double NoiseM, ModelName Model)
{
    /// <summary>The maker states a fixed accuracy out to here, and a share of the range beyond.</summary>
    private const double FixedNoiseRangeM = 10;

    /// <summary>The lever arm, from the nominal centre of mass.</summary>
    public Vec3 PositionM { get; init; }

    /// <summary>Of the beam; a unit vector.</summary>
    public Vec3 Direction { get; init; } = new(0, 0, -1);

    /// <summary>How far the beam may be from that, one sigma. Only the filter is told.</summary>
    public double DirectionSigmaDeg { get; init; }

    /// <summary>How old a range is when the sensor sends it.</summary>
    public double DelayMs { get; init; }

    /// <summary>One sigma of a reading.</summary>
    public double NoiseAtM(double rangeM) => NoiseM * Math.Max(1, rangeM / FixedNoiseRangeM);
}
