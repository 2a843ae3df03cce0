namespace LunaFsw.Missions.Vehicles;

/// <summary>An IMU at the centre of mass.</summary>
/// <param name="GyroDriftDph">One sigma of a first-order Gauss-Markov bias.</param>
/// <param name="AlignS">Time at rest on the pad before launch.</param>
internal sealed record ImuSpec(
    double GyroNoiseDpsRtHz, double AccelNoiseUgRtHz, double GyroDriftDph, double GyroDriftTimeS, double AlignS, ModelName Model)
{
    public ImuAxes Axes { get; init; } = ImuAxes.Aligned;
}

/// <summary>A rangefinder at the centre of mass, looking along −z.</summary>
internal sealed record AltimeterSpec(double MaxRangeM, double NoiseM, ModelName Model)
{
    /// <summary>The maker states a fixed accuracy out to here, and a share of the range beyond.</summary>
    private const double FixedNoiseRangeM = 10;

    /// <summary>One sigma of a reading.</summary>
    public double NoiseAtM(double rangeM) => NoiseM * Math.Max(1, rangeM / FixedNoiseRangeM);
}
