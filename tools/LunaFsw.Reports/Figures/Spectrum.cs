using System.Numerics;
using LunaFsw.Simulation.Results;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace LunaFsw.Reports.Figures;

/// <summary>The one-sided power spectral density of one axis of an IMU, by Welch's method with a Hann window.</summary>
/// <param name="Density">In the axis's unit squared for each hertz. Bin i lies at (i + 1) times <see cref="BinHz"/>.</param>
internal sealed record Spectrum(double[] Density)
{
    public const double SampleHz = 1000;

    public const double BinHz = SampleHz / ImuHistory.StretchSamples;

    private static readonly double[] Hann = Window.HannPeriodic(ImuHistory.StretchSamples);

    public static Spectrum Of(ImuHistory imu, int axis)
    {
        var (density, wave) = (new double[Hann.Length / 2 - 1], new Complex[Hann.Length]);
        var scale = 2 / (SampleHz * Hann.Sum(weight => weight * weight) * imu.Stretches.Count);
        foreach (var stretch in imu.Stretches)
        {
            var mean = 0.0;
            for (var i = axis; i < stretch.Length; i += ImuHistory.Axes)
            {
                mean += stretch[i] / (double)wave.Length;
            }

            for (var i = 0; i < wave.Length; i++)
            {
                wave[i] = (stretch[i * ImuHistory.Axes + axis] - mean) * Hann[i];
            }

            Fourier.Forward(wave, FourierOptions.NoScaling);
            for (var bin = 0; bin < density.Length; bin++)
            {
                density[bin] += wave[bin + 1].MagnitudeSquared() * scale;
            }
        }

        return new(density);
    }

    public static double HzOf(int bin) => (bin + 1) * BinHz;

    public double MeanSquareAbove(double hz) => Density.Where((_, bin) => HzOf(bin) > hz).Sum() * BinHz;
}
