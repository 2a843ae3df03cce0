using System.Numerics;

namespace LunaFsw.Simulation.Forecasting;

/// <summary>A navigation error in the level plane. The sensors' errors are in body axes.</summary>
internal enum LevelError
{
    Position,
    Velocity,

    /// <summary>As the direction in which it tips the thrust.</summary>
    Tilt,
    GyroBias,
    GyroDrift,
    GyroPerKg,

    /// <summary>The gyro's response to the force along the thrust axis.</summary>
    GyroPerLift,
    AccelBias,
    AccelPerKg,

    /// <summary>The scale errors, which misjudge a speed by a share of itself.</summary>
    Scale,

    /// <summary>About the vertical: an angle, the bias that makes it grow, and the scale error that a turn shows.</summary>
    Yaw,
    YawBias,
    YawScale,
}

/// <summary>
/// The covariance of those errors. Each is one complex number, east + i·north, so a turn of the vehicle is a multiplication, and a
/// variance is the mean square of the error's length.
/// </summary>
internal sealed class LevelCovariance
{
    private const int Count = (int)LevelError.YawScale + 1;

    private readonly Complex[,] _cells = new Complex[Count, Count];

    public double Variance(LevelError error) => Math.Max(0, _cells[(int)error, (int)error].Real);

    public void Inflate(LevelError error, double variance) => _cells[(int)error, (int)error] += variance;

    /// <summary>One error grows by a multiple of another, or of itself.</summary>
    public void Feed(LevelError error, LevelError from, Complex gain)
    {
        var (to, source, conjugate) = ((int)error, (int)from, Complex.Conjugate(gain));
        for (var i = 0; i < Count; i++)
        {
            _cells[to, i] += gain * _cells[source, i];
        }

        for (var i = 0; i < Count; i++)
        {
            _cells[i, to] += conjugate * _cells[i, source];
        }
    }

    /// <summary>A Kalman update on a weighted sum of the errors.</summary>
    /// <param name="spared">Is left as it is, as the filter leaves it.</param>
    /// <param name="chance">That the measurement is made at all.</param>
    public void Measure(ReadOnlySpan<(LevelError Error, Complex Weight)> sum, double variance, LevelError? spared = null, double chance = 1)
    {
        Span<Complex> shared = stackalloc Complex[Count];
        foreach (var (error, weight) in sum)
        {
            for (var i = 0; i < Count; i++)
            {
                shared[i] += _cells[i, (int)error] * Complex.Conjugate(weight);
            }
        }

        foreach (var (error, weight) in sum)
        {
            variance += (weight * shared[(int)error]).Real;
        }

        for (var i = 0; i < Count * Count && variance > 0; i++)
        {
            var (row, column) = Math.DivRem(i, Count);
            var share = row == column && row == (int?)spared ? 0 : chance;
            _cells[row, column] -= shared[row] * Complex.Conjugate(shared[column]) * (share / variance);
        }
    }
}
