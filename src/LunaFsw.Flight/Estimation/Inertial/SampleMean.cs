using System.Runtime.CompilerServices;
using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Inertial;

/// <summary>The mean and the spread of a run of three-axis samples.</summary>
internal struct SampleMean
{
    /// <summary>Noise alone does not double the variance of a few dozen samples.</summary>
    private const double NoiseAllowance = 2;

    private Vec3 _sum;
    private Vec3 _sumOfSquares;

    public int Count { get; private set; }

    public readonly Vec3 Mean => _sum / Count;

    /// <summary>The variance about that mean, summed over the axes.</summary>
    public readonly double Spread => Math.Max(0, _sumOfSquares.Sum / Count - Mean.LengthSquared);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(Vec3 sample)
    {
        _sum += sample;
        _sumOfSquares += sample.Times(sample);
        Count++;
    }

    /// <summary>The variance that a sensor's noise on each axis does not account for: the vehicle is shaking.</summary>
    public readonly double Shake(double noiseVariance) => Math.Max(0, Spread - 3 * NoiseAllowance * noiseVariance);

    /// <summary>How far the mean may be from the value at rest, on each axis. Shaking need not average out.</summary>
    public readonly double VarianceOfMean(double noiseVariance) => noiseVariance / Count + Shake(noiseVariance);
}
