using LunaFsw.Maths;

namespace LunaFsw.Missions.Calibration;

/// <summary>An IMU's biases as polynomials in its temperature, about the middle of the range in which they were measured.</summary>
/// <param name="GyroTerms">In °/s, by the power of the temperature.</param>
/// <param name="AccelTerms">In m/s². At rest a bias cannot be told from gravity, so the first is zero.</param>
internal sealed record TemperatureCurve(double FromC, double ToC, Vec3[] GyroTerms, Vec3[] AccelTerms)
{
    public const int TermCount = 4;

    // Over all three axes: 100 and 20 times the ICM-42688-P's figures, which leaves room for an MPU. More is movement, or a broken part.
    public const double MostGyroDpsPerC = 0.5;
    public const double MostAccelMps2PerC = 0.03;

    private const int Steps = 20;

    public double MiddleC => (FromC + ToC) / 2;

    /// <summary>No working chip's bias changes as fast as this curve does, somewhere in its range.</summary>
    public bool IsTooSteep => Enumerable.Range(0, Steps).Any(step =>
    {
        var stepC = (ToC - FromC) / Steps;
        var (coolerC, warmerC) = (FromC + step * stepC, FromC + (step + 1) * stepC);
        return (GyroDps(warmerC) - GyroDps(coolerC)).Length > MostGyroDpsPerC * stepC
            || (AccelMps2(warmerC) - AccelMps2(coolerC)).Length > MostAccelMps2PerC * stepC;
    });

    public Vec3 GyroDps(double temperatureC) => At(GyroTerms, temperatureC);

    public Vec3 AccelMps2(double temperatureC) => At(AccelTerms, temperatureC);

    /// <summary>A polynomial runs away outside the range of its fit, so there the nearer end's value holds.</summary>
    private Vec3 At(Vec3[] terms, double temperatureC)
    {
        var (fromMiddleC, sum) = (Math.Clamp(temperatureC, FromC, ToC) - MiddleC, Vec3.Zero);
        for (var power = terms.Length - 1; power >= 0; power--)
        {
            sum = sum * fromMiddleC + terms[power];
        }

        return sum;
    }
}
