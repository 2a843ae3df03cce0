using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>A Kalman filter of a few slowly changing parameters, fed one scalar at a time.</summary>
internal sealed class ParameterFilter
{
    private readonly int _count;

    /// <summary>Rows are padded to whole vectors. Each lane is a plain product and sum, so every processor gives the same bits.</summary>
    private readonly int _stride;
    private readonly double[] _values;
    private readonly double[] _slopes;
    private readonly double[] _cross;
    private readonly double[] _covariance;

    public ParameterFilter(int count)
    {
        (_count, _stride) = (count, (count + Vector256<double>.Count - 1) / Vector256<double>.Count * Vector256<double>.Count);
        (_values, _slopes, _cross) = (new double[_stride], new double[_stride], new double[_stride]);
        _covariance = new double[count * _stride];
    }

    /// <summary>Of the next measurement, by each parameter. The caller fills it in.</summary>
    public Span<double> Slopes => _slopes;

    public ref double this[int index] => ref _values[index];

    public ref double Covariance(int row, int column) => ref _covariance[row * _stride + column];

    public ref double Variance(int index) => ref Covariance(index, index);

    /// <summary>Starts one parameter afresh, unrelated to the others.</summary>
    public void Reset(int index, double value, double sigma)
    {
        Fade(index, 0);
        (_values[index], Variance(index)) = (value, sigma * sigma);
    }

    /// <summary>Multiplies one parameter, and its error with it.</summary>
    public void Fade(int index, double kept)
    {
        _values[index] *= kept;
        for (var other = 0; other < _count; other++)
        {
            Covariance(index, other) *= kept;
            Covariance(other, index) *= kept;
        }
    }

    /// <param name="mostSigmas">A larger innovation is taken for a noisier measurement, so that a fault teaches little.</param>
    /// <returns>How much of the measurement the new values explain that the old did not.</returns>
    public double Fuse(double innovation, double noiseVariance, double mostSigmas)
    {
        Span<Vector256<double>> cross = Vectors(_cross), rows = Vectors(_covariance);
        cross.Clear();
        for (var row = 0; row < _count; row++)
        {
            if (_slopes[row] is not 0 and var slope)
            {
                var parts = rows.Slice(row * cross.Length, cross.Length);
                for (var part = 0; part < cross.Length; part++)
                {
                    cross[part] += parts[part] * slope;
                }
            }
        }

        double modelVariance = 0;
        for (var row = 0; row < _count; row++)
        {
            modelVariance += _cross[row] * _slopes[row];
        }

        var weight = 1 / Math.Max(modelVariance + noiseVariance, innovation * innovation / (mostSigmas * mostSigmas));
        for (var row = 0; row < _count; row++)
        {
            var own = _cross[row];
            var parts = rows.Slice(row * cross.Length, cross.Length);
            _values[row] += own * weight * innovation;
            for (var part = 0; part < cross.Length; part++)
            {
                // In this order the two halves of the covariance stay equal to the last bit.
                parts[part] -= cross[part] * own * weight;
            }
        }

        return modelVariance * weight * innovation;
    }

    private static Span<Vector256<double>> Vectors(double[] values) => MemoryMarshal.Cast<double, Vector256<double>>(values.AsSpan());
}
